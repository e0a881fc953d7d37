// error: type.method.count
#include <core.p4>

header H { }

control c()(int count) {
    apply {
        H[2] stack;
        stack.push_front(count);
    }
}

control Block();
package Top(Block b);
Top(c(0)) main;
