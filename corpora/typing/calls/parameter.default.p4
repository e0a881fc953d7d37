// error: type.parameter.default
#include <core.p4>

extern void f(out bit<8> x = 1);
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
