#include <core.p4>

typedef match_kind Kind;
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
