// A wrong checksum sets checksum_error, and the packet goes on.
// rule: v1model.checksum.verify
header sum_t { bit<16> v; }
#define MORE_HEADERS sum_t sum;
#include "../prelude.h"

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.data);
        pkt.extract(h.sum);
        transition accept;
    }
}
control Verify(inout headers_t h, inout meta_t m) {
    apply { verify_checksum(true, { h.data.a, h.data.b }, h.sum.v, HashAlgorithm.csum16); }
}
control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.status = { (bit<8>) sm.checksum_error };
    }
}

V1Switch(Parse(), Verify(), Test(), Pass(), NoChecksum(), EmitAll()) main;
