#include <core.p4>

control inner(@optional inout bool b) { apply { } }

control c() {
    inner() i;
    apply {
        i.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
