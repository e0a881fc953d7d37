#include <core.p4>

header H<T> { T field; }

control c() {
    apply {
        H<bit<8>> h;
        const int SIZE = h.minSizeInBits();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
