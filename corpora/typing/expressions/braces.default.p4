// error: type.braces.default
#include <core.p4>

void f<T>(out T x) {
    x = ...;
}

control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
