#include <core.p4>

action a(in bit<8> x) {
    {
        bit<8> x = 1;
    }
}

control c() {
    apply {
        a(1);
    }
}

control Block();
package Top(Block b);
Top(c()) main;
