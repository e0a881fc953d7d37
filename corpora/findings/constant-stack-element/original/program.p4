#include <core.p4>

header H { bit<8> f; }
const H[2] STACK = { { 1 }, { 2 } };

control c() {
    apply {
        const bit<8> N = STACK[1].f;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
