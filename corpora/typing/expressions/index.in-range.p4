// error: type.index.in-range
#include <core.p4>

header H { }

control c() {
    apply {
        H[2] stack;
        H h = stack[2];
    }
}

control Block();
package Top(Block b);
Top(c()) main;
