#include <core.p4>

header H { varbit<8> v; }

parser p(packet_in packet, out H h) {
    state start {
        packet.extract(variableFieldSizeInBits = 8, variableSizeHeader = h);
        transition accept;
    }
}

parser Block(packet_in packet, out H h);
package Top(Block b);
Top(p()) main;
