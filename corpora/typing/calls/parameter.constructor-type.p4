// error: type.parameter.constructor-type
#include <core.p4>

parser Inner();
control outer()(Inner inner) { apply { } }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
