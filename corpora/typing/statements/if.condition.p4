// error: type.if.condition
#include <core.p4>

control c() {
    apply {
        bit<1> x = 1;
        if (x) { }
    }
}

control Block();
package Top(Block b);
Top(c()) main;
