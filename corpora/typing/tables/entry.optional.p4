// error: type.entry.optional
#include <core.p4>

match_kind { optional }

control c() {
    bit<8> x;
    table t {
        key = { x: optional; }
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
