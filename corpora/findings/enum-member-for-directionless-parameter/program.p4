#include <core.p4>

enum bit<8> E { A = 1 }

control d(bit<8> p) {
    table t {
        key = { (bit)p: exact @name("k"); }
        actions = { }
    }
    apply {
        t.apply();
    }
}

control c(inout bit<8> x) {
    apply {
        d.apply(E.A);
    }
}

control Block(inout bit<8> x);
package Top(Block b);
Top(c()) main;
