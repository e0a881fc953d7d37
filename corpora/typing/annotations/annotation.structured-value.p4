// error: type.annotation.structured-value
#include <core.p4>

@Note[{ 1, 2 }] struct S { }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
