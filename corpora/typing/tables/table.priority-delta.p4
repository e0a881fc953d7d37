// error: type.table.priority-delta
#include <core.p4>

control c() {
    table t {
        actions = { }
        priority_delta = 0;
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
