// error: type.select.value-set
#include <core.p4>

parser p(packet_in packet) {
    value_set<bit<16>>(4) values;
    state start {
        transition select(packet.lookahead<bit<8>>()) {
            values: accept;
        }
    }
}

parser Block(packet_in packet);
package Top(Block b);
Top(p()) main;
