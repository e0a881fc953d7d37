// error: type.assignment.lvalue
#include <core.p4>

control c() {
    apply {
        const bit<8> N = 1;
        N = 2;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
