// error: type.table.key-name
#include <core.p4>

control c() {
    bit<8> x;
    table t {
        key = { x + 1: exact; }
        actions = { }
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
