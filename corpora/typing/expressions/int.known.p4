// error: type.int.known
#include <core.p4>

extern bit<8> next();

control c() {
    apply {
        bit<8> x = 1 << next();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
