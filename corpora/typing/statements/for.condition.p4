// error: type.for.condition
#include <core.p4>

control c() {
    apply {
        for (bit<8> i = 3; i; i -= 1) { }
    }
}

control Block();
package Top(Block b);
Top(c()) main;
