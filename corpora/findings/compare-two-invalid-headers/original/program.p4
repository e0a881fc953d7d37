#include <core.p4>

control c() {
    apply {
        bool b = {#} == {#};
    }
}

control Block();
package Top(Block b);
Top(c()) main;
