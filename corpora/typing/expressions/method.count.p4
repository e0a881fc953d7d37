// error: type.method.count
#include <core.p4>

header H { }

control c() {
    apply {
        H[2] stack;
        bit<8> n = 1;
        stack.pop_front(n);
    }
}

control Block();
package Top(Block b);
Top(c()) main;
