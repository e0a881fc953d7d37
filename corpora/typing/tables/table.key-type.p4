// error: type.table.key-type
#include <core.p4>

control c() {
    error e = error.NoError;
    table t {
        key = { e: lpm; }
        actions = { }
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
