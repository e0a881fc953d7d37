// error: type.call.control
#include <core.p4>

control inner() { apply { } }

control c() {
    inner() i;
    action a() {
        i.apply();
    }
    apply {
        a();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
