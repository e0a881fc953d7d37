// departure: type.binary.division
#include <core.p4>

control c() {
    apply {
        bit<8> x = 4;
        bit<8> y = 2;
        x = x / y;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
