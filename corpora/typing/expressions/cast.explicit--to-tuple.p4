// departure: type.cast.explicit
#include <core.p4>

control c() {
    apply {
        tuple<bool> one = (tuple<bool>){ true };
    }
}

control Block();
package Top(Block b);
Top(c()) main;
