// error: type.instance.constructor
#include <core.p4>

extern E { }

control c() {
    E() e;
    apply { }
}

control Block();
package Top(Block b);
Top(c()) main;
