#include <core.p4>

struct S { bit<8> f; }
extern bool coin();

control c() {
    apply {
        S s = coin() ? { f = 1 } : { f = 2 };
    }
}

control Block();
package Top(Block b);
Top(c()) main;
