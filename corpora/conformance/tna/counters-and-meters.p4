// A counter adds the FCS to the length. A meter with no rates keeps the colour that it is given.
// rule: tna.counter
// rule: tna.meter
#include "prelude.h"

INGRESS(Test) {
    Counter<bit<32>, bit<1>>(2, CounterType_t.PACKETS_AND_BYTES) seen;
    Meter<bit<1>>(2, MeterType_t.BYTES) rate;
    apply {
        tm.ucast_egress_port = 1;
        seen.count(1);
        h.data.b = rate.execute(0, (MeterColor_t) h.data.a, 0);
    }
}

Pipeline(ParseData(), Test(), EmitAll(), ParseEgress(), Pass(), EmitAgain()) pipe;
Switch(pipe) main;
