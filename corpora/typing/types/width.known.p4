// error: type.width.known
#include <core.p4>

control c() {
    apply {
        bit<8> w = 8;
        bit<(w)> x;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
