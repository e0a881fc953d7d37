// error: type.function.result
#include <core.p4>

extern int count();
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
