#include <core.p4>

header H { }

control c() {
    apply {
        const H NONE = {#};
    }
}

control Block();
package Top(Block b);
Top(c()) main;
