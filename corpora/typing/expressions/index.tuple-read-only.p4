// departure: type.index.tuple-read-only
#include <core.p4>

control c() {
    apply {
        tuple<bool, bool> pair = { true, false };
        pair[0] = false;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
