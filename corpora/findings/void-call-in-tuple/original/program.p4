#include <core.p4>

void nothing() { }
extern void f<T>(in T x);

control c() {
    apply {
        f({ nothing() });
    }
}

control Block();
package Top(Block b);
Top(c()) main;
