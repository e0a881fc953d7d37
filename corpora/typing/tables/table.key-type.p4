// error: type.table.key-type
#include <core.p4>

control c() {
    error b = true;
    table t {
        key = { b: lpm; }
        actions = { }
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
