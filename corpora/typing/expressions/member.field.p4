// error: type.member.field
#include <core.p4>

struct S { bit<8> a; }

control c() {
    apply {
        S s;
        s.b = 1;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
