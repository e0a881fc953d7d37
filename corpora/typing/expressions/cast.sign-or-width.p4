// error: type.cast.sign-or-width
#include <core.p4>

control c() {
    apply {
        bit<16> y = 1;
        int<8> z = (int<8>)y;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
