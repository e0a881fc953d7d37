// error: type.annotation.no-body
#include <core.p4>

@hidden(true) action a() { }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
