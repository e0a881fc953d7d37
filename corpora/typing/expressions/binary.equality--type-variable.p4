// error: type.binary.equality
#include <core.p4>

bool same<T>(in T a, in T b) {
    return a == b;
}

control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
