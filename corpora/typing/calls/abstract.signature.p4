// error: type.abstract.signature
#include <core.p4>

extern E {
    E();
    abstract void f(in bit<8> x);
}

control c() {
    E() e = {
        void f(in bool x) { }
    };
    apply {
        e.f(1);
    }
}

control Block();
package Top(Block b);
Top(c()) main;
