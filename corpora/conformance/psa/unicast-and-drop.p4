// Ingress drops unless it is told otherwise, and egress keeps unless it is told otherwise.
// rule: psa.send
// rule: psa.unicast
// rule: psa.drop.egress
// rule: psa.drop.ingress
#include "prelude.h"

INGRESS {
    apply { if (h.data.a != 0) { send_to_port(ostd, (PortId_t) 32w1); } }
}
EGRESS {
    apply { if (h.data.a == 2) { egress_drop(ostd); } }
}

SWITCH
