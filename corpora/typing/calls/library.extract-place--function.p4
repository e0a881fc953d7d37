// departure: type.library.extract-place
#include <core.p4>

header H { bit<8> f; }

void take(packet_in packet, out H h) {
    packet.extract(h);
}
