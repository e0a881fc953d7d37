#include <core.p4>

enum bit<8> E { A = 1 }

control c() {
    apply {
        bit<8> x = 1;
        x += E.A;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
