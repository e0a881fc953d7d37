// error: type.library.extract-variable
#include <core.p4>

header H { bit<8> f; }

parser p(packet_in packet) {
    state start {
        H h;
        packet.extract(h, 8);
        transition accept;
    }
}

parser Block(packet_in packet);
package Top(Block b);
Top(p()) main;
