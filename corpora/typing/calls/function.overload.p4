// error: type.function.overload
#include <core.p4>

extern E {
    void f(in bit<8> x);
    void f(in bool x);
}

control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
