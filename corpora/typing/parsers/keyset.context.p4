// error: type.keyset.context
#include <core.p4>

header H { }

parser p(packet_in packet) {
    state start {
        H[2] stack;
        stack.push_front(_);
        transition accept;
    }
}

parser Block(packet_in packet);
package Top(Block b);
Top(p()) main;
