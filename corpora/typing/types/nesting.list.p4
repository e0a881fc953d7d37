// error: type.nesting.list
#include <core.p4>

extern E {
    E(list<void> items);
}

control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
