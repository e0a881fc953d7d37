#include <core.p4>

control d()(bool enabled) {
    apply {
        static_assert(enabled);
    }
}

control c() {
    d(true) i;
    apply {
        i.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
