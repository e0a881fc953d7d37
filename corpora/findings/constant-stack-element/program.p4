header H { bit<8> f; }

action c() {
    const bit<8> N = ((H[2]){ { 1 }, { 2 } })[1].f;
}
