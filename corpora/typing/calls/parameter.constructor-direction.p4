// error: type.parameter.constructor-direction
#include <core.p4>

extern E {
    E(in bit<8> size);
}

control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
