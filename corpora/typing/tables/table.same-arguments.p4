// error: type.table.same-arguments
#include <core.p4>

action a(in bit<8> x) { }

control c() {
    table t {
        actions = { a(1); }
        default_action = a(2);
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
