#include <core.p4>

control c(in bit<8> x, in bit<8> y) {
    table t {
        key = { x: ternary; y: ternary; }
        actions = { NoAction; }
        entries = {
            _: NoAction;
        }
    }
    apply {
        t.apply();
    }
}

control Block(in bit<8> x, in bit<8> y);
package Top(Block b);
Top(c()) main;
