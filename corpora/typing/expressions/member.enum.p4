// error: type.member.enum
#include <core.p4>

enum E { A }

control c() {
    apply {
        E e = E.B;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
