#include <core.p4>

parser p(packet_in packet) {
    value_set<bit<8>>(1) values;
    state start {
        transition select(values) {
            default: accept;
        }
    }
}

parser Block(packet_in packet);
package Top(Block b);
Top(p()) main;
