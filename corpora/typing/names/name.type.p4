// error: type.name.type
#include <core.p4>

const bit<8> N = 1;
struct S { N field; }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
