#include <core.p4>

bit<1> f(bit<1> x) {
    switch (x) {
        default: {
            return 1;
        }
    }
}

control c() {
    apply {
        f(1);
    }
}

control Block();
package Top(Block b);
Top(c()) main;
