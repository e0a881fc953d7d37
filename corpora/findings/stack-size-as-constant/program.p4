header H { }

action c() {
    H[1] x;
    const bit<32> N = x.size;
}
