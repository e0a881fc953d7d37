struct T { bit<8> a; }

bit<8> f() {
    T x = { 1, 2, ... };
    return x.a;
}
