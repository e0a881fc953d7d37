// error: type.index.numeric
#include <core.p4>

header H { }

control c() {
    apply {
        H[2] stack;
        H h = stack[true];
    }
}

control Block();
package Top(Block b);
Top(c()) main;
