// error: type.assignment.lvalue
#include <core.p4>

header H { bit<8> f; }

parser p(packet_in packet) {
    state start {
        H[2] stack;
        packet.extract(stack.next);
        stack.last.f = 1;
        transition accept;
    }
}

parser Block(packet_in packet);
package Top(Block b);
Top(p()) main;
