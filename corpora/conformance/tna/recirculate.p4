// A packet for a loopback port goes through egress, and arrives anew on that port.
// rule: tna.recirculate
#include "prelude.h"

INGRESS(Test) {
    apply {
        h.data.b = (bit<8>) intrinsic.ingress_port;
        if (intrinsic.ingress_port == 68) { tm.ucast_egress_port = 1; }
        else { tm.ucast_egress_port = 68; }
    }
}
EGRESS(TestEgress) {
    apply { h.data.a = h.data.a + 1; }
}

Pipeline(ParseData(), Test(), EmitAll(), ParseEgress(), TestEgress(), EmitAgain()) pipe;
Switch(pipe) main;
