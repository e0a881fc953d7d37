// error: type.extern.constructor
#include <core.p4>

extern E {
    void E();
}

control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
