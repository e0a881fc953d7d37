// error: type.keyset.mask
#include <core.p4>

parser p(packet_in packet) {
    state start {
        transition select(packet.lookahead<bit<8>>()) {
            8w1 &&& 16w1: accept;
        }
    }
}

parser Block(packet_in packet);
package Top(Block b);
Top(p()) main;
