// error: type.constant.type
#include <core.p4>

control c() {
    apply {
        const bool b = 1;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
