// error: type.operator.numeric
#include <core.p4>

control c() {
    apply {
        bool a = true;
        bool b = a + a;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
