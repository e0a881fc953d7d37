// error: type.for.jump
#include <core.p4>

control c() {
    apply {
        break;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
