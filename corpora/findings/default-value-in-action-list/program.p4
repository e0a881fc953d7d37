struct S { bit<8> a; }

control c(inout bit<8> x) {
    action go(in S p) {
        x = p.a;
    }
    table t {
        actions = { go({ ... }); }
        default_action = go({ ... });
    }
    apply {
        t.apply();
    }
}

control Block(inout bit<8> x);
package Top(Block b);
Top(c()) main;
