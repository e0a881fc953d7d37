action c() {
    bit x;
    bit<0> y = x[0 +: 0];
}
