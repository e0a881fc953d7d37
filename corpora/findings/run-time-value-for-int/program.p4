#include <core.p4>

extern void count(int index);

control c() {
    action a(bit<8> index) {
        count(index);
    }
    table t {
        actions = { a; }
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
