// An egress mirror is the frame as deparsed. Bit 2 of drop_ctl cancels it, and bit 0 the packet.
// rule: tna.mirror.egress
#include "prelude.h"

INGRESS(Test) {
    apply { tm.ucast_egress_port = 1; }
}
EGRESS(TestEgress) {
    apply {
        h.data.b = h.data.b + 1;
        m.session = 5;
        if (intrinsic.egress_port == 1) {
            for_deparser.mirror_type = 1;
            for_deparser.drop_ctl = h.data.a[2:0];
        }
    }
}
EGRESS_DEPARSER(Deparse) {
    Mirror() mirror;
    apply {
        if (for_deparser.mirror_type == 1) { mirror.emit(m.session); }
        pkt.emit(h);
    }
}

Pipeline(ParseData(), Test(), EmitAll(), ParseEgress(), TestEgress(), Deparse()) pipe;
Switch(pipe) main;
