// The payload of a checksum is all that the parser did not extract.
// rule: v1model.checksum.update
header sum_t { bit<16> sum; }
#define MORE_HEADERS sum_t sum;
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply { h.sum = { 0 }; }
}
control Update(inout headers_t h, inout meta_t m) {
    apply { update_checksum_with_payload(true, { h.data.a, h.data.b }, h.sum.sum, HashAlgorithm.csum16); }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), Update(), EmitAll()) main;
