#include <core.p4>

struct Box<T> { T value; }

control c() {
    apply {
        Box<Box<bool>> nested;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
