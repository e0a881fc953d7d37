// error: type.nesting.array
#include <core.p4>

header H { }
struct S { H[2][2] stacks; }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
