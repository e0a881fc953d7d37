// error: type.entry.has-key
#include <core.p4>

control c() {
    table t {
        actions = { NoAction; }
        const entries = {
            _: NoAction;
        }
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
