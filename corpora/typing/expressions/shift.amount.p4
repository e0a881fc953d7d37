// error: type.shift.amount
#include <core.p4>

control c() {
    apply {
        bit<8> x = 1;
        int<8> n = 1;
        x = x << n;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
