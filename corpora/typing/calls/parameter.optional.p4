// error: type.parameter.optional
#include <core.p4>

void f(@optional in bit<8> x) { }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
