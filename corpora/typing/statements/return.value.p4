// error: type.return.value
#include <core.p4>

control c() {
    apply {
        return true;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
