#include <core.p4>

control c() {
    apply {
        const int SIZE = { 8w1, 8w2 }.minSizeInBits();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
