// error: type.call.method
#include <core.p4>

extern E {
    E();
}

control c() {
    E() e;
    apply {
        e.run();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
