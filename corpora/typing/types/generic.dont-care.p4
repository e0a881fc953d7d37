// error: type.generic.dont-care
#include <core.p4>

control c() {
    apply {
        tuple<bit<8>, _> pair;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
