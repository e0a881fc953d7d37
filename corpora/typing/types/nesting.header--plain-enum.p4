// error: type.nesting.header
#include <core.p4>

enum Colour { Red }
header H { Colour colour; }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
