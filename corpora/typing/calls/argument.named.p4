// error: type.argument.named
#include <core.p4>

extern void f(in bool a, in bool b);

control c() {
    apply {
        f(a = true, false);
    }
}

control Block();
package Top(Block b);
Top(c()) main;
