#include <core.p4>

T same<T>(in T x) {
    return x;
}

void use(in bool b) { }

control c() {
    apply {
        use(same(true));
    }
}

control Block();
package Top(Block b);
Top(c()) main;
