#include <core.p4>

const int K = 2;

control c(inout bit<8> x) {
    apply {
        x[K:0] = 1;
    }
}

control Block(inout bit<8> x);
package Top(Block b);
Top(c()) main;
