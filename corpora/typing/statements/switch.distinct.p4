// error: type.switch.distinct
#include <core.p4>

control c() {
    apply {
        bit<8> x = 1;
        switch (x) {
            2: { }
            1 + 1: { }
        }
    }
}

control Block();
package Top(Block b);
Top(c()) main;
