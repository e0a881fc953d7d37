// error: type.nesting.union
#include <core.p4>

header_union U { bit<8> field; }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
