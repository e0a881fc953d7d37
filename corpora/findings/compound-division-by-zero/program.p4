#include <core.p4>

control c() {
    apply {
        bit<8> x = 1;
        x /= 0;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
