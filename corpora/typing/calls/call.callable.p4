// error: type.call.callable
#include <core.p4>

control c() {
    apply {
        bit<8> x = 1;
        x();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
