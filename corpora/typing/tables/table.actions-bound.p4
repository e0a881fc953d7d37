// error: type.table.actions-bound
#include <core.p4>

action a(bit<8> data) { }

control c() {
    table t {
        actions = { a(1); }
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
