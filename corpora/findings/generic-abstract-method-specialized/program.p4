extern E {
    E();
    abstract void f<T>(in T x);
}

control c() {
    E() e = {
        void f(in bool x) { }
    };
    apply {
        e.f(true);
    }
}

control Block();
package Top(Block b);
Top(c()) main;
