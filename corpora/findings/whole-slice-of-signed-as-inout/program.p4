extern void f(inout bit<8> x);

action c() {
    int<8> x;
    f(x[7:0]);
}
