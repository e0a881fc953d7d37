// departure: type.cast.new-type
#include <core.p4>

type bit<8> Port;

control c() {
    apply {
        Port port = 1;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
