// error: type.switch.default-last
#include <core.p4>

control c() {
    apply {
        bit<8> x = 1;
        switch (x) {
            default: { }
            1: { }
        }
    }
}

control Block();
package Top(Block b);
Top(c()) main;
