// error: type.argument.count
#include <core.p4>

extern void f(in bool a, in bool b);

control c() {
    apply {
        f(true);
    }
}

control Block();
package Top(Block b);
Top(c()) main;
