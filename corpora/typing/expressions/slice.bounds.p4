// error: type.slice.bounds
#include <core.p4>

control c() {
    apply {
        bit<8> x = 1;
        bit<4> y = x[8:5];
    }
}

control Block();
package Top(Block b);
Top(c()) main;
