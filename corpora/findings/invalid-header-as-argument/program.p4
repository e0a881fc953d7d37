#include <core.p4>

header H { }
void f(in H h) { }

control c() {
    apply {
        f({#});
    }
}

control Block();
package Top(Block b);
Top(c()) main;
