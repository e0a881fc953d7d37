// error: type.parameter.directionless
#include <core.p4>

extern void note(in string text);
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
