// error: type.library.static-assert
#include <core.p4>

control c() {
    apply {
        const bool holds = static_assert(1 > 2, "one is not above two");
    }
}

control Block();
package Top(Block b);
Top(c()) main;
