// error: type.name.unique
#include <core.p4>

control c() {
    apply {
        bit<8> x;
        bool x;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
