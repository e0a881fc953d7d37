// A digest goes to the control plane, and leaves the packet as it is.
// rule: psa.digest
#include "prelude.h"

INGRESS {
    Digest<bit<8>>() report;
    apply {
        report.pack(h.data.a);
        send_to_port(ostd, (PortId_t) 32w1);
    }
}
EGRESS { apply { } }

SWITCH
