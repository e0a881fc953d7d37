// A digest goes to the control plane, and leaves the packet as it is.
// rule: psa.digest
#define REPORTER Digest<meta_t>() report;
#define REPORT report.pack({ h.data.a });
#include "prelude.h"

INGRESS { apply { send_to_port(ostd, (PortId_t) 32w1); } }
EGRESS { apply { } }

SWITCH
