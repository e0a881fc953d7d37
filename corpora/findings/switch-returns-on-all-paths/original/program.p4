#include <core.p4>

bit<8> f(in bit<8> x) {
    switch (x) {
        1: {
            return 1;
        }
        default: {
            return 2;
        }
    }
}

control c() {
    apply {
        bit<8> y = f(1);
    }
}

control Block();
package Top(Block b);
Top(c()) main;
