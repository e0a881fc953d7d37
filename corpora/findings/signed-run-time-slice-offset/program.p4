#include <core.p4>

extern int<4> next();

control c() {
    apply {
        bit<8> x = 1;
        bit<4> y = x[next() +: 4];
    }
}

control Block();
package Top(Block b);
Top(c()) main;
