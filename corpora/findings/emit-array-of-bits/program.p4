#include <core.p4>

control c(packet_out packet, in bit<8>[1] x) {
    apply {
        packet.emit(x);
    }
}

control Block(packet_out packet, in bit<8>[1] x);
package Top(Block b);
Top(c()) main;
