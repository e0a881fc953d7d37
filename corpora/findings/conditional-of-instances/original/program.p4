#include <core.p4>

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

control Block();
package Top(Block b);
Top(c()) main;
