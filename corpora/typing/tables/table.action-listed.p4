// error: type.table.action-listed
#include <core.p4>

action a() { }

control c() {
    table t {
        actions = { NoAction; }
        default_action = a;
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
