#include <core.p4>

control c() {
    table t {
        actions = { }
        largest_priority_wins = 1;
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
