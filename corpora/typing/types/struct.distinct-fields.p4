// error: type.struct.distinct-fields
#include <core.p4>

struct S { bit<8> a; bool a; }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
