// error: type.error.distinct
#include <core.p4>

error { NoMatch }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
