// error: type.nesting.header
#include <core.p4>

header H<T> { T field; }
struct S { H<error> h; }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
