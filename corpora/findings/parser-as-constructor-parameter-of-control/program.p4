#include <core.p4>

parser Any();

parser Inner() {
    state start {
        transition accept;
    }
}

control c()(Any p) { apply { } }
control Block();
package Top(Block b);
Top(c(Inner())) main;
