extern E {
    E();
    abstract void f<T>(in T x);
}

control c() {
    E() e = {
        void f(in bool x) { }
    };
    apply { }
}
