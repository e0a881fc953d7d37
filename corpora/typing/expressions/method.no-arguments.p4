// error: type.method.no-arguments
#include <core.p4>

header H { }

control c() {
    apply {
        H h;
        h.setValid(true);
    }
}

control Block();
package Top(Block b);
Top(c()) main;
