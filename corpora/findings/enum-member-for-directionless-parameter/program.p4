#include <core.p4>

enum bit<8> E { A = 1 }

control d(in bit<1> x, bit<8> p) {
    table t {
        key = { x ^ (bit<1>)p: exact @name("k"); }
        actions = { NoAction; }
    }
    apply {
        t.apply();
    }
}

control c(in bit<1> x) {
    apply {
        d.apply(x, E.A);
    }
}

control Block(in bit<1> x);
package Top(Block b);
Top(c()) main;
