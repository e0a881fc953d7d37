// Counters count when they are called. A meter is green until it is given rates.
// rule: psa.counter
// rule: psa.meter
// rule: psa.unspecified.colour
#include "prelude.h"

INGRESS {
    Counter<bit<32>, bit<8>>(2, PSA_CounterType_t.PACKETS) seen;
    Meter<bit<8>>(2, PSA_MeterType_t.PACKETS) rate;
    apply {
        seen.count(h.data.a);
        h.data.b = (bit<8>) (bit<1>) (rate.execute(h.data.a) == PSA_MeterColor_t.GREEN);
        send_to_port(ostd, (PortId_t) 32w1);
    }
}
EGRESS { apply { } }

SWITCH
