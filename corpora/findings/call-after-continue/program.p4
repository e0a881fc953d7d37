header H { bit<8> a; }

void f(inout bit<8> p) {
    p = 1;
}

control c(inout bit<8> x) {
    apply {
        H h = { x };
        for (bit<8> i = 0; i < 2; i = i + 1) {
            continue;
            f(h.a);
        }
        x = h.a;
    }
}

control Block(inout bit<8> x);
package Top(Block b);
Top(c()) main;
