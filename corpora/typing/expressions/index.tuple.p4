// error: type.index.tuple
#include <core.p4>

control c() {
    apply {
        tuple<bool, bool> pair = { true, false };
        bit<1> i = 0;
        bool b = pair[i];
    }
}

control Block();
package Top(Block b);
Top(c()) main;
