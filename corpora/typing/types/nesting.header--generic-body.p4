// error: type.nesting.header
#include <core.p4>

header H<T> { T field; }

void f<T>(in T x) {
    H<T> h;
}

control c() {
    apply {
        f(error.NoError);
    }
}

control Block();
package Top(Block b);
Top(c()) main;
