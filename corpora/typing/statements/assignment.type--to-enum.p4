// error: type.assignment.type
#include <core.p4>

enum bit<8> E { A = 1 }

control c() {
    apply {
        E e;
        e = 8w1;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
