// error: type.assignment.lvalue
#include <core.p4>

void f(in bit<8> x) {
    x[3:0] = 1;
}

control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
