// error: type.table.action-scope
#include <core.p4>

action a() { }

control c() {
    table t {
        actions = { @tableonly a; }
        default_action = a;
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
