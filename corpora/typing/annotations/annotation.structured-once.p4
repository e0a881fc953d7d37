// error: type.annotation.structured-once
#include <core.p4>

@Note[1] @Note[2] struct S { }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
