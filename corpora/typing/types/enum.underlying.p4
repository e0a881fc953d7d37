// error: type.enum.underlying
#include <core.p4>

enum bool E { A = true }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
