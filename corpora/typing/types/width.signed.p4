// error: type.width.signed
#include <core.p4>

control c() {
    apply {
        int<0> x;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
