enum bit<8> E { A = 1 }
struct S { bit<8> a; }

control c(inout bit<8> x) {
    apply {
        S s = { E.A };
        x = s.a;
    }
}

control Block(inout bit<8> x);
package Top(Block b);
Top(c()) main;
