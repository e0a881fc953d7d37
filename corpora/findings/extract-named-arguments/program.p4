#include <core.p4>

header H { varbit<1> v; }

parser p(packet_in packet) {
    state start {
        H h;
        packet.extract(variableFieldSizeInBits = 1, variableSizeHeader = h);
    }
}
