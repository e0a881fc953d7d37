// error: type.slice.known
#include <core.p4>

control c() {
    apply {
        bit<8> x = 1;
        bit<8> n = 3;
        bit<4> y = x[n:0];
    }
}

control Block();
package Top(Block b);
Top(c()) main;
