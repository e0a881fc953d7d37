#include <core.p4>

extern void use(in bit<16> x);

control c() {
    apply {
        bit<8>[2] bytes = { 1, 2 };
        for (bit<16> x in bytes) {
            use(x);
        }
    }
}

control Block();
package Top(Block b);
Top(c()) main;
