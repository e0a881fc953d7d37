extern E {
    E();
    bool f();
}

extern bool coin();

control c() {
    E() a;
    E() b;
    apply {
        bool x = (coin() ? a : b).f();
    }
}
