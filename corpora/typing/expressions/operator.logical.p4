// error: type.operator.logical
#include <core.p4>

control c() {
    apply {
        bit<1> x = 1;
        bool b = !x;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
