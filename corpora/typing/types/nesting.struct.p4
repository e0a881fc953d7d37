// error: type.nesting.struct
#include <core.p4>

struct S { int count; }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
