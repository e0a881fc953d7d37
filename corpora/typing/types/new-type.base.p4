// error: type.new-type.base
#include <core.p4>

struct S { }
type S Fresh;
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
