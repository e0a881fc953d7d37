// error: type.table.size
#include <core.p4>

control c() {
    table t {
        actions = { }
        size = true;
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
