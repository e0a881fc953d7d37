// error: type.parameter.action-int
#include <core.p4>

action a(int count) { }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
