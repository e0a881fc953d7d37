// error: type.library.emit
#include <core.p4>

control writer(packet_out packet) {
    apply {
        packet.emit(8w1);
    }
}

control Block(packet_out packet);
package Top(Block b);
Top(writer()) main;
