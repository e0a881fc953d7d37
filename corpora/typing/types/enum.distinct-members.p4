// error: type.enum.distinct-members
#include <core.p4>

enum E { A, B, A }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
