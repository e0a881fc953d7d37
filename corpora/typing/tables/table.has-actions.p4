// error: type.table.has-actions
#include <core.p4>

control c() {
    table t {
        size = 1;
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
