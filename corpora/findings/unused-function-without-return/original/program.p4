#include <core.p4>

bit<8> f(in bool b) {
    if (b) {
        return 1;
    }
}

control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
