#include <core.p4>

const error K = error.NoError;

control c(out error e) {
    apply {
        e = K;
    }
}

control Block(out error e);
package Top(Block b);
Top(c()) main;
