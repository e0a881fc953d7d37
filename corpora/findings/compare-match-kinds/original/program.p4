#include <core.p4>

control c() {
    apply {
        const bool SAME = exact == lpm;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
