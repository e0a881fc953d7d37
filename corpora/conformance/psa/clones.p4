// An ingress clone is the packet as it arrived, and an egress clone the packet as deparsed.
// Each brings the metadata that its deparser gave it.
// rule: psa.clone.egress
// rule: psa.clone.ingress
#define CARRY_META
#include "prelude.h"

INGRESS {
    apply {
        h.data.a = 0xAA;
        m.note = 0x11;
        ostd.clone = true;
        ostd.clone_session_id = (CloneSessionId_t) 16w8;
        send_to_port(ostd, (PortId_t) 32w1);
    }
}
EGRESS {
    apply {
        h.data.b = h.data.b + 1;
        h.data.c = m.note;
        if (istd.packet_path == PSA_PacketPath_t.NORMAL_UNICAST) {
            m.note = 0x22;
            ostd.clone = true;
            ostd.clone_session_id = (CloneSessionId_t) 16w9;
        }
    }
}

SWITCH
