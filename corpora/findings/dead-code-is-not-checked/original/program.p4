#include <core.p4>

control c() {
    apply {
        bit<8> x = 1;
        if (false) {
            x = true;
        }
    }
}

control Block();
package Top(Block b);
Top(c()) main;
