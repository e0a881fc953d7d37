// error: type.entry.first-priority
#include <core.p4>

control c() {
    bit<8> x;
    table t {
        key = { x: ternary; }
        actions = { NoAction; }
        entries = {
            1: NoAction;
            priority = 1: 2: NoAction;
        }
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
