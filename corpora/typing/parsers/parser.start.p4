// error: type.parser.start
#include <core.p4>

parser p(packet_in packet) {
    state first {
        transition accept;
    }
}

parser Block(packet_in packet);
package Top(Block b);
Top(p()) main;
