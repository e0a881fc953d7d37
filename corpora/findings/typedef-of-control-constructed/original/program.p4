#include <core.p4>

control c() { apply { } }
typedef c Alias;
control Block();
package Top(Block b);
Top(Alias()) main;
