// Inner names hide outer ones, and a leading dot reaches the top level.
#include <core.p4>

const bit<4> x = 1;

control counter() {
    table t {
        actions = {}
    }
    apply {
        t.apply();
    }
}

control c() {
    const bit<8> x = 8;
    const bit<4> outer = .x;
    const bit<8> inner = x;
    counter() first;
    counter() second;
    apply {
        bool x = outer == 1;
        {
            bit<16> x = (bit<16>)inner;
        }
        if (x) {
            first.apply();
            second.apply();
        }
    }
}

control Block();
package Top(Block b);
Top(c()) main;
