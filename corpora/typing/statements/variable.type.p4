// error: type.variable.type
#include <core.p4>

control c() {
    apply {
        int count = 1;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
