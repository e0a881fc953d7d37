// error: type.argument.known
#include <core.p4>

extern void f(bit<8> x);
extern bit<8> next();

control c() {
    apply {
        f(next());
    }
}

control Block();
package Top(Block b);
Top(c()) main;
