// An ingress mirror is its header and the frame as received. Like a digest, it survives a drop.
// rule: tna.digest
// rule: tna.mirror.ingress
#include "prelude.h"

INGRESS(Test) {
    apply {
        for_deparser.mirror_type = h.data.a[2:0];
        for_deparser.digest_type = 1;
        for_deparser.drop_ctl = 1;
        h.data.b = 0xEE;
        m.session = 5;
        m.note = 0x1234;
    }
}
DEPARSER(Deparse) {
    Mirror() mirror;
    Digest<word_t>() report;
    apply {
        if (for_deparser.mirror_type == 1) { mirror.emit<word_t>(m.session, { m.note }); }
        if (for_deparser.digest_type == 1) { report.pack({ m.note }); }
        pkt.emit(h);
    }
}

Pipeline(ParseData(), Test(), Deparse(), ParseEgress(), Pass(), EmitAgain()) pipe;
Switch(pipe) main;
