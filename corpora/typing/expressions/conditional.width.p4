// error: type.conditional.width
#include <core.p4>

extern bool coin();

control c() {
    apply {
        bit<8> x = coin() ? 1 : 2;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
