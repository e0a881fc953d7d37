// error: type.braces.invalid
#include <core.p4>

struct S { }

control c() {
    apply {
        S s = {#};
    }
}

control Block();
package Top(Block b);
Top(c()) main;
