// error: type.binary.same-width
#include <core.p4>

control c() {
    apply {
        bit<8> x = 1;
        bit<16> y = 2;
        bit<16> z = x + y;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
