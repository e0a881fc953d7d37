#include <core.p4>

header H { }

control c() {
    apply {
        H[2] stack;
        const bit<32> N = stack.size;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
