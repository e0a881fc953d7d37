// error: type.keyset.range
#include <core.p4>

parser p(packet_in packet) {
    state start {
        transition select(packet.lookahead<bool>()) {
            false .. true: accept;
        }
    }
}

parser Block(packet_in packet);
package Top(Block b);
Top(p()) main;
