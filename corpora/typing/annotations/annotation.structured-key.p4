// error: type.annotation.structured-key
#include <core.p4>

@Note[a = 1, a = 2] struct S { }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
