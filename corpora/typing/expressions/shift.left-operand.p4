// error: type.shift.left-operand
#include <core.p4>

control c() {
    apply {
        bool b = true << 1;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
