// The time is the device's until the test sets a clock. So are random numbers and an unwritten port.
// rule: tna.unspecified.device
// rule: tna.unspecified.unwritten
// rule: tna.unspecified.random
#include "prelude.h"

INGRESS(Test) {
    Random<bit<8>>() dice;
    apply {
        h.data.a = intrinsic.ingress_mac_tstamp[7:0];
        h.data.b = dice.get();
        h.data.c = tm.ucast_egress_port[7:0];
        tm.ucast_egress_port = 1;
    }
}

Pipeline(ParseData(), Test(), EmitAll(), ParseEgress(), Pass(), EmitAgain()) pipe;
Switch(pipe) main;
