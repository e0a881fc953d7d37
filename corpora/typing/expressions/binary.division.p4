// error: type.binary.division
#include <core.p4>

control c() {
    apply {
        bit<8> x = 1;
        x = x / 0;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
