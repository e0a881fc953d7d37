// Of send_to_port and drop_packet, the last call decides. With neither, the device does.
// rule: pna.send
// rule: pna.drop
// rule: pna.unspecified.device
// rule: pna.unspecified.destination
#include "prelude.h"

MAIN {
    apply {
        if (h.data.a == 1) { drop_packet(); send_to_port((PortId_t) 32w1); }
        if (h.data.a == 2) { send_to_port((PortId_t) 32w1); drop_packet(); }
    }
}

NIC
