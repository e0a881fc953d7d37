// error: type.call.table
#include <core.p4>

control c() {
    table t {
        actions = { }
    }
    action a() {
        t.apply();
    }
    apply {
        a();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
