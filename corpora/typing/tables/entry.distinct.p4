// error: type.entry.distinct
#include <core.p4>

control c() {
    bit<8> x;
    table t {
        key = { x: exact; }
        actions = { NoAction; }
        const entries = {
            1: NoAction;
            1: NoAction;
        }
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
