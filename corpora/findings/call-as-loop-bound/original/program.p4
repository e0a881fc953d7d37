#include <core.p4>

extern bit<8> next();
extern void use(in bit<8> x);

control c() {
    apply {
        for (bit<8> i in 0 .. next()) {
            use(i);
        }
    }
}

control Block();
package Top(Block b);
Top(c()) main;
