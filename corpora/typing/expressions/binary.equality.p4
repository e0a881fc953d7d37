// error: type.binary.equality
#include <core.p4>

struct A { }
struct B { }

control c() {
    apply {
        A a;
        B b;
        bool same = a == b;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
