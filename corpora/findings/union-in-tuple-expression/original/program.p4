#include <core.p4>

header H { bit<8> f; }
header_union U { H h; }
extern void use<T>(in T x);

control c() {
    apply {
        U u;
        use({ u });
    }
}

control Block();
package Top(Block b);
Top(c()) main;
