// error: type.constant.known
#include <core.p4>

control c() {
    apply {
        bit<8> x = 1;
        const bit<8> N = x;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
