#include <core.p4>

parser p(packet_in packet) {
    state start {
        error e = packet.lookahead<error>();
        transition accept;
    }
}

parser Block(packet_in packet);
package Top(Block b);
Top(p()) main;
