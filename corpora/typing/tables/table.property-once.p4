// error: type.table.property-once
#include <core.p4>

control c() {
    table t {
        actions = { }
        size = 1;
        size = 2;
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
