// error: type.generic.call
#include <core.p4>

extern void f<T>(in T x);

control c() {
    apply {
        f<bool, bool>(true);
    }
}

control Block();
package Top(Block b);
Top(c()) main;
