#include <core.p4>

control inner()(bool enabled) {
    apply {
        static_assert(enabled);
    }
}

control c() {
    inner(true) i;
    apply {
        i.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
