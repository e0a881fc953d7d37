// error: type.binary.same-width
#include <core.p4>

control c() {
    apply {
        bit<8> x = 1;
        int<8> y = 2;
        bool b = x < y;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
