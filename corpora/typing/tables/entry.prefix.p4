// error: type.entry.prefix
#include <core.p4>

control c() {
    bit<8> x;
    table t {
        key = { x: lpm; }
        actions = { NoAction; }
        const entries = {
            1 &&& 0xF: NoAction;
        }
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
