// The CRC-16/ARC of "1234" is 0x14BA, and its CRC-32/BZIP2 is 0x596A3B55.
// rule: tna.hash
#include "prelude.h"

INGRESS(Test) {
    Hash<bit<16>>(HashAlgorithm_t.CRC16) standard;
    CRCPolynomial<bit<32>>(0x04C11DB7, false, true, false, 0xFFFFFFFF, 0xFFFFFFFF) bzip2;
    Hash<bit<16>>(HashAlgorithm_t.CUSTOM, bzip2) highest;
    apply {
        tm.ucast_egress_port = 1;
        h.x.setValid();
        h.y.setValid();
        h.x.v = standard.get({ h.data.a, h.data.b, h.data.c, h.data.d });
        h.y.v = highest.get({ h.data.a, h.data.b, h.data.c, h.data.d });
    }
}

Pipeline(ParseData(), Test(), EmitAll(), ParseEgress(), Pass(), EmitAgain()) pipe;
Switch(pipe) main;
