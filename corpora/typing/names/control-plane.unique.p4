// error: type.control-plane.unique
#include <core.p4>

control c() {
    @name("t") table t1 {
        actions = { }
    }
    @name("t") table t2 {
        actions = { }
    }
    apply {
        t1.apply();
        t2.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
