#include <core.p4>

void f(in bit<8> x = true) { }

control c() {
    apply {
        f(1);
    }
}

control Block();
package Top(Block b);
Top(c()) main;
