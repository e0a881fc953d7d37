// error: type.conditional.branches
#include <core.p4>

control c() {
    apply {
        bool b = true;
        bit<8> x = b ? 8w1 : 16w1;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
