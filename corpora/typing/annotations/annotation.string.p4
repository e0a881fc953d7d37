// error: type.annotation.string
#include <core.p4>

@name(8) action a() { }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
