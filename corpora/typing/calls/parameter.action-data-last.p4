// error: type.parameter.action-data-last
#include <core.p4>

action a(bit<8> data, inout bit<8> x) { }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
