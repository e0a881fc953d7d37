// error: type.call.parser
#include <core.p4>

parser inner() {
    state start {
        transition accept;
    }
}

control c() {
    apply {
        inner.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
