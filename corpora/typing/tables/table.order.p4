// error: type.table.order
#include <core.p4>

control c() {
    table t {
        default_action = NoAction;
        actions = { NoAction; }
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
