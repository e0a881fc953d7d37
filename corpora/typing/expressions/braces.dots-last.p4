// error: type.braces.dots-last
#include <core.p4>

struct S { bit<8> a; bit<8> b; }

control c() {
    apply {
        S s = { ..., 1 };
    }
}

control Block();
package Top(Block b);
Top(c()) main;
