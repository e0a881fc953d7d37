// error: type.member.error
#include <core.p4>

control c() {
    apply {
        error e = error.Unheard;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
