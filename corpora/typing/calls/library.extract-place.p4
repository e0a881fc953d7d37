// error: type.library.extract-place
#include <core.p4>

header H { }

control reader(packet_in packet) {
    apply {
        H h;
        packet.extract(h);
    }
}

control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
