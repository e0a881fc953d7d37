// error: type.member.stack
#include <core.p4>

header H { }

control c() {
    apply {
        H[2] stack;
        bit<32> n = stack.length;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
