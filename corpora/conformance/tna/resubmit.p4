// A resubmit parses the frame again, behind its data. A second one drops the packet.
// rule: tna.resubmit
// rule: tna.port-metadata
#include "prelude.h"

struct port_t { bit<16> v; }

PARSER(Parse) {
    state start {
        pkt.extract(intrinsic);
        port_t port = port_metadata_unpack<port_t>(pkt);
        m.note = port.v;
        pkt.extract(h.data);
        transition accept;
    }
}
INGRESS(Test) {
    apply {
        tm.ucast_egress_port = 1;
        h.x = { m.note };
        if (h.data.a == 2 || h.data.a == 1 && intrinsic.resubmit_flag == 0) {
            h.data.b = 0xEE;
            m.note = 0x1234;
            for_deparser.resubmit_type = 1;
        }
    }
}
DEPARSER(Deparse) {
    Resubmit() again;
    apply {
        if (for_deparser.resubmit_type == 1) { again.emit<word_t>({ m.note }); }
        pkt.emit(h);
    }
}

Pipeline(Parse(), Test(), Deparse(), ParseEgress(), Pass(), EmitAgain()) pipe;
Switch(pipe) main;
