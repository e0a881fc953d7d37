#include <core.p4>

parser p(packet_in packet) {
    state start {
        tuple<bit<8>, bool> pair = { packet.lookahead<bit<8>>(), true };
        transition select(pair) {
            default: accept;
        }
    }
}

parser Block(packet_in packet);
package Top(Block b);
Top(p()) main;
