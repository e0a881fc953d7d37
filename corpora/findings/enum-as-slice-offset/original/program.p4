#include <core.p4>

enum bit<8> E { A = 1 }
extern E next();

control c() {
    apply {
        bit<8> x = 1;
        bit<1> y = x[next() +: 1];
    }
}

control Block();
package Top(Block b);
Top(c()) main;
