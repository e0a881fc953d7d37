// error: type.name.unique
#include <core.p4>

parser p(packet_in packet) {
    bit<8> again;
    state start {
        transition accept;
    }
    state again {
        transition accept;
    }
}

parser Block(packet_in packet);
package Top(Block b);
Top(p()) main;
