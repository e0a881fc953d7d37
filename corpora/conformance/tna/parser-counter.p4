// The counter is loaded by a rotate, a mask and an add. A field above the maximum is an error,
// which drops the packet since ingress does not read parser_err.
// rule: tna.parser-counter
// rule: tna.parser-counter.range
#include "prelude.h"

PARSER(Parse) {
    ParserCounter() left;
    state start {
        pkt.extract(intrinsic);
        pkt.advance(PORT_METADATA_SIZE);
        pkt.extract(h.data);
        left.set(h.data.a, 0x7F, 4, 2, 0xFE);
        transition select(left.is_zero()) { true: accept; false: more; }
    }
    state more { pkt.extract(h.x); transition accept; }
}
INGRESS(Test) {
    apply {
        tm.ucast_egress_port = 1;
        if (h.x.isValid()) { h.x.v = 0xFFFF; }
    }
}

Pipeline(Parse(), Test(), EmitAll(), ParseEgress(), Pass(), EmitAgain()) pipe;
Switch(pipe) main;
