#include <core.p4>

parser p(packet_in packet, out error e) {
    state start {
        e = packet.lookahead<error>();
        transition accept;
    }
}

parser Block(packet_in packet, out error e);
package Top(Block b);
Top(p()) main;
