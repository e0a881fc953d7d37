#include <core.p4>

control c(packet_out packet) {
    apply {
        bit[1] x;
        packet.emit(x);
    }
}

control Block(packet_out packet);
package Top(Block b);
Top(c()) main;
