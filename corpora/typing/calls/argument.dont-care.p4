// error: type.argument.dont-care
#include <core.p4>

extern void f(in bit<8> x);

control c() {
    apply {
        f(_);
    }
}

control Block();
package Top(Block b);
Top(c()) main;
