#include <core.p4>

header H { bit<8> a; }
struct S { H h; }

control c(inout S s) {
    action a() {
        s.h = {#};
    }
    table t {
        actions = { a; }
    }
    apply {
        a();
        t.apply();
    }
}

control Block(inout S s);
package Top(Block b);
Top(c()) main;
