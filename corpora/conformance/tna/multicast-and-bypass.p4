// The port and the group each get their copies, which skip egress together.
// rule: tna.multicast
// rule: tna.bypass
#include "prelude.h"

INGRESS(Test) {
    apply {
        tm.ucast_egress_port = 1;
        tm.mcast_grp_a = 1;
        tm.bypass_egress = h.data.a[0:0];
    }
}
EGRESS(TestEgress) {
    apply {
        h.data.b = (bit<8>) intrinsic.egress_port;
        if (intrinsic.egress_port != 1) { h.data.c = (bit<8>) intrinsic.egress_rid; }
    }
}

Pipeline(ParseData(), Test(), EmitAll(), ParseEgress(), TestEgress(), EmitAgain()) pipe;
Switch(pipe) main;
