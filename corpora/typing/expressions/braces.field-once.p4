// error: type.braces.field-once
#include <core.p4>

struct S { bit<8> a; }

control c() {
    apply {
        S s = { a = 1, a = 2 };
    }
}

control Block();
package Top(Block b);
Top(c()) main;
