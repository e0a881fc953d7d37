// error: type.entry.priority
#include <core.p4>

control c() {
    bit<8> x;
    table t {
        key = { x: ternary; }
        actions = { NoAction; }
        entries = {
            priority = 0: 1: NoAction;
            2: NoAction;
        }
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
