header H { bit<8> f; }
void f(inout bit<8> p) { }

control c(inout bit<8> x) {
    H h;
    apply {
        for (; true;) {
            continue;
            f(h.f);
        }
    }
}

control Block(inout bit<8> x);
package Top(Block b);
Top(c()) main;
