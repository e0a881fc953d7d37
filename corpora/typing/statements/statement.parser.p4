// error: type.statement.parser
#include <core.p4>

parser p(packet_in packet) {
    state start {
        if (packet.lookahead<bool>()) {
            exit;
        }
        transition accept;
    }
}

parser Block(packet_in packet);
package Top(Block b);
Top(p()) main;
