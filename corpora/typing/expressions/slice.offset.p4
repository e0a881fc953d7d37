// error: type.slice.offset
#include <core.p4>

control c() {
    apply {
        bit<8> x = 1;
        int<4> n = 1;
        bit<4> y = x[n +: 4];
    }
}

control Block();
package Top(Block b);
Top(c()) main;
