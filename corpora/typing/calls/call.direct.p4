// error: type.call.direct
#include <core.p4>

control inner()(bool flag) { apply { } }

control c() {
    apply {
        inner.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
