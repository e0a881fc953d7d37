#include <core.p4>

parser inner() {
    state start {
        transition accept;
    }
}

control c() {
    inner() i;
    apply { }
}

control Block();
package Top(Block b);
Top(c()) main;
