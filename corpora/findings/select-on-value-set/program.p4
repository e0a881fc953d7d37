#include <core.p4>

parser p() {
    value_set<bit<8>>(1) values;
    state start {
        transition select(values) {
            default: accept;
        }
    }
}

parser Block();
package Top(Block b);
Top(p()) main;
