// error: type.binary.division
#include <core.p4>

control c() {
    apply {
        int<8> x = 1;
        x = x % 2;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
