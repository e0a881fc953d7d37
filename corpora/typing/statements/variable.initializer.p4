// error: type.variable.initializer
#include <core.p4>

control c() {
    apply {
        bit<8> x = true;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
