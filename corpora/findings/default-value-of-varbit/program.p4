#include <core.p4>

control c() {
    apply {
        varbit<8> v = ...;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
