// `pkt_length` is that of the frame as it arrived with its FCS, whatever ingress added to it.
// A unicast copy has the replication id 0, and is not the first of that id.
// rule: tna.packet-length
#include "prelude.h"

INGRESS(Test) {
    apply {
        tm.ucast_egress_port = 1;
        h.x = { 0xEEEE };
    }
}
EGRESS(TestEgress) {
    apply {
        h.data.a = (bit<8>) intrinsic.pkt_length;
        h.data.b = (bit<8>) intrinsic.egress_rid;
        h.data.c = (bit<8>) intrinsic.egress_rid_first;
    }
}

Pipeline(ParseData(), Test(), EmitAll(), ParseEgress(), TestEgress(), EmitAgain()) pipe;
Switch(pipe) main;
