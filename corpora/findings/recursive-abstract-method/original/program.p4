#include <core.p4>

extern E {
    E();
    abstract void f();
}

control c() {
    E() e = {
        void f() {
            this.f();
        }
    };
    apply {
        e.f();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
