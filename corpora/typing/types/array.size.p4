// error: type.array.size
#include <core.p4>

header H { }

control c() {
    apply {
        bit<8> n = 2;
        H[n] stack;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
