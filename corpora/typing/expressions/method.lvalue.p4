// error: type.method.lvalue
#include <core.p4>

header H { }

void f(in H h) {
    h.setValid();
}

control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
