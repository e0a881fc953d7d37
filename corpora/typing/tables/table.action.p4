// error: type.table.action
#include <core.p4>

void f() { }

control c() {
    table t {
        actions = { f; }
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
