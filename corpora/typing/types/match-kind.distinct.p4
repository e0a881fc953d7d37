// error: type.match-kind.distinct
#include <core.p4>

match_kind { exact }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
