// The copies of a packet meet a register in egress in any order.
// rule: tna.unspecified.copy-order
#include "prelude.h"

INGRESS(Test) {
    apply { tm.mcast_grp_b = 1; }
}
EGRESS(TestEgress) {
    Register<bit<8>, bit<1>>(1, 0) count;
    RegisterAction<bit<8>, bit<1>, bit<8>>(count) next = {
        void apply(inout bit<8> value, out bit<8> before) { before = value; value = value + 1; }
    };
    apply { h.data.a = next.execute(0); }
}

Pipeline(ParseData(), Test(), EmitAll(), ParseEgress(), TestEgress(), EmitAgain()) pipe;
Switch(pipe) main;
