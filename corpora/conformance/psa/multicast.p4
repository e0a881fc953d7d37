// Each copy goes through egress with its own port and instance.
// rule: psa.multicast
#include "prelude.h"

INGRESS {
    apply { multicast(ostd, (MulticastGroup_t) (bit<32>) h.data.a); }
}
EGRESS {
    apply {
        h.data.b = (bit<8>) (PortIdUint_t) istd.egress_port;
        h.data.c = (bit<8>) (EgressInstanceUint_t) istd.instance;
        h.data.d = istd.packet_path == PSA_PacketPath_t.NORMAL_MULTICAST ? 8w1 : 8w0;
    }
}

SWITCH
