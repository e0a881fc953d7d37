// error: type.value-set.element
#include <core.p4>

parser p(packet_in packet) {
    value_set<int>(4) values;
    state start {
        transition accept;
    }
}

parser Block(packet_in packet);
package Top(Block b);
Top(p()) main;
