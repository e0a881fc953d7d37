#include <core.p4>

struct S { bit<8> width; }
const S SIZES = { 4 };

control c() {
    apply {
        bit<(SIZES.width)> x;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
