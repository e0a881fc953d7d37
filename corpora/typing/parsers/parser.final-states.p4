// error: type.parser.final-states
#include <core.p4>

parser p(packet_in packet) {
    state start {
        transition accept;
    }
    state reject { }
}

parser Block(packet_in packet);
package Top(Block b);
Top(p()) main;
