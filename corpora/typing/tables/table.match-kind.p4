// error: type.table.match-kind
#include <core.p4>

control c() {
    bit<8> x = 1;
    table t {
        key = { x: nearest; }
        actions = { }
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
