#include <core.p4>

control c(packet_out packet) {
    apply {
        bit<8>[2] bytes;
        packet.emit(bytes);
    }
}

control Block(packet_out packet);
package Top(Block b);
Top(c()) main;
