// error: type.table.result
#include <core.p4>

control c() {
    table t {
        actions = { }
    }
    apply {
        bool b = t.apply() == t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
