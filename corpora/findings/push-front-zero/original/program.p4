#include <core.p4>

header H { }

control c() {
    apply {
        H[2] stack;
        stack.push_front(0);
    }
}

control Block();
package Top(Block b);
Top(c()) main;
