// error: type.table.actions-distinct
#include <core.p4>

action a() { }

control c() {
    table t {
        actions = { a; a; }
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
