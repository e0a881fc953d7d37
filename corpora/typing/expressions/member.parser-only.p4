// error: type.member.parser-only
#include <core.p4>

header H { }

control c() {
    apply {
        H[2] stack;
        H h = stack.last;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
