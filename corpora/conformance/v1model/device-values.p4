// Random numbers, clocks and queue depths may be anything, as may egress_port before egress.
// rule: v1model.unspecified.egress-port
// rule: v1model.unspecified.random
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        random(h.data.a, 8w0x10, 8w0x1F);
        h.data.b = (bit<8>) sm.ingress_global_timestamp;
        h.data.c = (bit<8>) sm.egress_port;
    }
}
control TestEgress(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply { h.data.d = (bit<8>) sm.enq_qdepth; }
}

V1Switch(ParseData(), NoChecksum(), Test(), TestEgress(), NoChecksum(), EmitAll()) main;
