#include <core.p4>

control c() {
    apply {
        int[2] counts;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
