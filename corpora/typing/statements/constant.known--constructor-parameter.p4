// error: type.constant.known
#include <core.p4>

control inner()(bit<8> n) {
    apply {
        const bit<8> N = n;
    }
}

control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
