// error: type.cast.explicit
#include <core.p4>

enum E { A }

control c() {
    apply {
        bit<8> x = (bit<8>)E.A;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
