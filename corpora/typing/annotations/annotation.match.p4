// error: type.annotation.match
#include <core.p4>

struct S { @match(1) bit<8> field; }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
