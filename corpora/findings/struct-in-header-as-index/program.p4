#include <core.p4>

struct I { bit<8> i; }
header H { I s; }
header E { bit<8> a; }
struct S { H h; E[2] e; }

control c(inout S x) {
    apply {
        x.e[x.h.s.i].a = 1;
    }
}

control Block(inout S x);
package Top(Block b);
Top(c()) main;
