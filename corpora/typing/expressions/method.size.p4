// error: type.method.size
#include <core.p4>

control c() {
    apply {
        error e = error.NoError;
        bit<8> n = e.minSizeInBits();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
