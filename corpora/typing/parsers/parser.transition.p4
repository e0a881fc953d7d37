// error: type.parser.transition
#include <core.p4>

parser p(packet_in packet) {
    state start {
        transition nowhere;
    }
}

parser Block(packet_in packet);
package Top(Block b);
Top(p()) main;
