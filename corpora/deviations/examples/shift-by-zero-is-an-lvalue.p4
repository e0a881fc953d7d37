#include <core.p4>

extern void f(inout bit<8> x);

control c() {
    apply {
        bit<8> x = 1;
        f(x << 0);
    }
}

control Block();
package Top(Block b);
Top(c()) main;
