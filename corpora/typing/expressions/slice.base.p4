// error: type.slice.base
#include <core.p4>

control c() {
    apply {
        bool b = true;
        bit<1> x = b[0:0];
    }
}

control Block();
package Top(Block b);
Top(c()) main;
