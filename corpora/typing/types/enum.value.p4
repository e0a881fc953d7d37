// error: type.enum.value
#include <core.p4>

enum bit<2> E { A = 4 }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
