// error: type.name.declared
#include <core.p4>

control c() {
    apply {
        bit<8> x = y;
        bit<8> y = 1;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
