// error: type.assignment.type
#include <core.p4>

control c() {
    apply {
        bit<8> x;
        x = 16w1;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
