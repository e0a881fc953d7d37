// error: type.exit.place
#include <core.p4>

void f() {
    exit;
}

control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
