// A resubmit undoes the changes to the packet, and a recirculation keeps them.
// rule: psa.recirculate
// rule: psa.resubmit
#define CARRY_META
#include "prelude.h"

INGRESS {
    apply {
        h.data.a = h.data.a + 0x10;
        if (istd.packet_path == PSA_PacketPath_t.NORMAL) {
            m.note = 0x11;
            ostd.drop = false;
            ostd.resubmit = true;
        } else if (istd.packet_path == PSA_PacketPath_t.RESUBMIT) {
            h.data.b = m.note;
            m.note = 0x22;
            send_to_port(ostd, PSA_PORT_RECIRCULATE);
        } else {
            h.data.c = m.note;
            h.data.d = istd.ingress_port == PSA_PORT_RECIRCULATE ? 8w1 : 8w0;
            send_to_port(ostd, (PortId_t) 32w1);
        }
    }
}
EGRESS { apply { } }

SWITCH
