// error: type.library.lookahead
#include <core.p4>

header H { varbit<8> v; }

parser p(packet_in packet) {
    state start {
        H h = packet.lookahead<H>();
        transition accept;
    }
}

parser Block(packet_in packet);
package Top(Block b);
Top(p()) main;
