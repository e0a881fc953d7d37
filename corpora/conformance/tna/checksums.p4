// verify() is true for a wrong sum, a deposit leaves out what is parsed later, and update leaves out
// invalid headers.
// rule: tna.checksum.residual
// rule: tna.checksum.update
// rule: tna.checksum.verify
#include "prelude.h"

PARSER(Parse) {
    Checksum() whole;
    Checksum() rest;
    state start {
        pkt.extract(intrinsic);
        pkt.advance(PORT_METADATA_SIZE);
        pkt.extract(h.data);
        whole.add(h.data);
        m.session[0:0] = (bit<1>) whole.verify();
        rest.subtract({ h.data.a, h.data.b });
        rest.subtract_all_and_deposit(m.note);
        transition more;
    }
    state more { pkt.extract(h.x); transition accept; }
}
INGRESS(Test) {
    apply {
        tm.ucast_egress_port = 1;
        h.data.c = 0;
        h.data.d = (bit<8>) m.session[0:0];
    }
}
DEPARSER(Deparse) {
    Checksum() sum;
    apply {
        h.x.v = sum.update({ m.note, h.y.v });
        pkt.emit(h);
    }
}

Pipeline(Parse(), Test(), Deparse(), ParseEgress(), Pass(), EmitAgain()) pipe;
Switch(pipe) main;
