// error: type.assignment.compound
#include <core.p4>

enum bit<8> E { A = 1 }

control c() {
    apply {
        E e = E.A;
        e += 1;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
