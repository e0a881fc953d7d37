#include <core.p4>

control c() {
    table t {
        actions = { }
    }
    bool hit = t.apply().hit;
    apply { }
}

control Block();
package Top(Block b);
Top(c()) main;
