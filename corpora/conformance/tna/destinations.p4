// A port counts only while it is valid and the device has it. Bit 0 of drop_ctl cancels it.
// rule: tna.send
// rule: tna.unicast
// rule: tna.drop.ingress
// rule: tna.drop.egress
// rule: tna.absent-port
// rule: tna.invalidate
// rule: tna.no-destination
#include "prelude.h"

INGRESS(Test) {
    apply {
        if (h.data.a != 0) { tm.ucast_egress_port = (bit<9>) h.data.b; }
        if (h.data.a == 2) { invalidate(tm.ucast_egress_port); }
        if (h.data.a == 3) { for_deparser.drop_ctl = 1; }
        if (h.data.a == 4) { for_deparser.drop_ctl = 2; }
    }
}
EGRESS(TestEgress) {
    apply { if (h.data.a == 5) { for_deparser.drop_ctl = 1; } }
}

Pipeline(ParseData(), Test(), EmitAll(), ParseEgress(), TestEgress(), EmitAgain()) pipe;
Switch(pipe) main;
