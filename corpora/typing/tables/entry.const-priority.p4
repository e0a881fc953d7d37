// error: type.entry.const-priority
#include <core.p4>

control c() {
    bit<8> x;
    table t {
        key = { x: ternary; }
        actions = { NoAction; }
        const entries = {
            priority = 1: 1: NoAction;
        }
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
