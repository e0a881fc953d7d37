// error: type.value-set.size
#include <core.p4>

parser p(packet_in packet) {
    bit<8> n = 4;
    value_set<bit<8>>(n) values;
    state start {
        transition accept;
    }
}

parser Block(packet_in packet);
package Top(Block b);
Top(p()) main;
