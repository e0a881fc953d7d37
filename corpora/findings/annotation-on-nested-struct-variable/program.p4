#include <core.p4>

struct I { bit<8> a; }
struct S { I i; }

control c(inout bit<8> x) {
    apply {
        @remark S s = { { x } };
        x = s.i.a + 1;
    }
}

control Block(inout bit<8> x);
package Top(Block b);
Top(c()) main;
