#include <core.p4>

extern E { }
extern E make();
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
