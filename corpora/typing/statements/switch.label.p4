// error: type.switch.label
#include <core.p4>

control c() {
    apply {
        bit<8> x = 1;
        bit<8> y = 1;
        switch (x) {
            y: { }
        }
    }
}

control Block();
package Top(Block b);
Top(c()) main;
