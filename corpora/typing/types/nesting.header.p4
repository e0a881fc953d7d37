// error: type.nesting.header
#include <core.p4>

header H { error cause; }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
