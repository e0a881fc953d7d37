// error: type.keyset.product
#include <core.p4>

parser p(packet_in packet) {
    state start {
        bit<8> x = packet.lookahead<bit<8>>();
        transition select(x, x) {
            (1, 2, 3): accept;
        }
    }
}

parser Block(packet_in packet);
package Top(Block b);
Top(p()) main;
