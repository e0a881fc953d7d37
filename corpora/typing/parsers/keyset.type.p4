// error: type.keyset.type
#include <core.p4>

parser p(packet_in packet) {
    state start {
        transition select(packet.lookahead<bit<8>>()) {
            true: accept;
        }
    }
}

parser Block(packet_in packet);
package Top(Block b);
Top(p()) main;
