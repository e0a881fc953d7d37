// departure: type.table.data-known
#include <core.p4>

action a(bit<8> data) { }

control c() {
    bit<8> x;
    table t {
        actions = { a; }
        default_action = a(x);
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
