// error: type.call.run-time
#include <core.p4>

bit<8> f() {
    return 1;
}

const bit<8> N = f();
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
