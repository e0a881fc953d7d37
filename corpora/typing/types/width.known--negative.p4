// error: type.width.known
#include <core.p4>

control c() {
    apply {
        bit<(1 - 2)> x;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
