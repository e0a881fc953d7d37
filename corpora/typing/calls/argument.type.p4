// error: type.argument.type
#include <core.p4>

extern void f(in bit<8> x);

control c() {
    apply {
        f(16w1);
    }
}

control Block();
package Top(Block b);
Top(c()) main;
