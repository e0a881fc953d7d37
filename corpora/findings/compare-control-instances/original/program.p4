#include <core.p4>

control inner() { apply { } }

control c() {
    inner() a;
    inner() b;
    apply {
        bool same = a == b;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
