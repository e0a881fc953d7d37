// verify does nothing and reject only ends parsing. No match drops even a packet whose errors are read.
// rule: tna.parser-error
// rule: tna.unspecified.parser-error
// rule: tna.verify
#include "prelude.h"

PARSER(Parse) {
    state start {
        pkt.extract(intrinsic);
        pkt.advance(PORT_METADATA_SIZE);
        pkt.extract(h.data);
        verify(h.data.a == 0xFF, error.NoMatch);
        transition select(h.data.a) { 0: accept; 1: reject; 2: more; }
    }
    state more { pkt.extract(h.x); transition accept; }
}
INGRESS(Test) {
    apply {
        tm.ucast_egress_port = 1;
        h.data.b = from_parser.parser_err[7:0];
    }
}

Pipeline(Parse(), Test(), EmitAll(), ParseEgress(), Pass(), EmitAgain()) pipe;
Switch(pipe) main;
