// error: type.cast.explicit
#include <core.p4>

control c() {
    apply {
        bit<8> x = 1;
        bool b = (bool)x;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
