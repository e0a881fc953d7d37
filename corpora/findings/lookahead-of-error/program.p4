#include <core.p4>

parser p(packet_in packet) {
    state start {
        packet.lookahead<error>();
    }
}

parser Block(packet_in packet);
package Top(Block b);
Top(p()) main;
