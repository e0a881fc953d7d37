// The documents disagree on whether a drop cancels a resubmit, so port 2 may get the packet or not.
// rule: tna.unspecified.dropped-resubmit
#include "prelude.h"

INGRESS(Test) {
    apply {
        tm.ucast_egress_port = (bit<9>) h.data.a;
        if (h.data.a == 2 && intrinsic.resubmit_flag == 0) {
            for_deparser.resubmit_type = 1;
            for_deparser.drop_ctl = 1;
        }
    }
}
DEPARSER(Deparse) {
    Resubmit() again;
    apply {
        if (for_deparser.resubmit_type == 1) { again.emit(); }
        pkt.emit(h);
    }
}

Pipeline(ParseData(), Test(), Deparse(), ParseEgress(), Pass(), EmitAgain()) pipe;
Switch(pipe) main;
