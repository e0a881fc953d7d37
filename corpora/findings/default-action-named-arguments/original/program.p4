#include <core.p4>

action a(in bit<8> x, bit<8> data) { }

control c() {
    table t {
        actions = { a(x = 1); }
        default_action = a(data = 2, x = 1);
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
