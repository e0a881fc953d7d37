#include "psa.h"

INGRESS {
 Counter<bit<64>,bit<8>>(4,PSA_CounterType_t.BYTES) c;
 apply { c.count(0); send_to_port(o,(PortId_t)1); }
}
SWITCH;
