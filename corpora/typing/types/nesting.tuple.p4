// error: type.nesting.tuple
#include <core.p4>

struct S { tuple<string, bool> pair; }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
