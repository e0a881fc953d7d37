// error: type.name.absolute
#include <core.p4>

control c() {
    apply {
        const bit<8> local = 1;
        bit<8> x = .local;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
