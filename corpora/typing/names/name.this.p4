// error: type.name.this
#include <core.p4>

control c() {
    apply {
        bit<8> x = this;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
