// error: type.argument.exact-type
#include <core.p4>

enum bit<8> E { A = 1 }
extern void f(out bit<8> x);

control c() {
    apply {
        E e;
        f(e);
    }
}

control Block();
package Top(Block b);
Top(c()) main;
