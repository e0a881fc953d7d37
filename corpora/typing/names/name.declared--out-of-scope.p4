// error: type.name.declared
#include <core.p4>

control c() {
    apply {
        {
            bit<8> inner = 1;
        }
        bit<8> x = inner;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
