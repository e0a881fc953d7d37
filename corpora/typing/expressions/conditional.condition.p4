// error: type.conditional.condition
#include <core.p4>

control c() {
    apply {
        bit<1> x = 1;
        x = x ? 1w0 : 1w1;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
