// error: type.argument.overload
#include <core.p4>

extern void f(in bool a);
extern void f(in bit<8> b);

control c() {
    apply {
        f(true);
    }
}

control Block();
package Top(Block b);
Top(c()) main;
