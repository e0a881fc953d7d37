// error: type.library.verify
#include <core.p4>

control c() {
    apply {
        verify(true, error.NoMatch);
    }
}

control Block();
package Top(Block b);
Top(c()) main;
