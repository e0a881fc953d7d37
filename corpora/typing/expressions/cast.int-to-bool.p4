// error: type.cast.int-to-bool
#include <core.p4>

control c() {
    apply {
        bool b = (bool)2;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
