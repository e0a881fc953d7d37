// Checksums are updated in the order of the calls, so a later one covers an earlier one.
// rule: v1model.checksum.update
header sums_t { bit<16> inner; bit<16> outer; }
#define MORE_HEADERS sums_t sums;
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply { h.sums = { 0, 0 }; }
}
control Update(inout headers_t h, inout meta_t m) {
    apply {
        update_checksum(true, { h.data.a, h.data.b }, h.sums.inner, HashAlgorithm.csum16);
        update_checksum(true, { h.sums.inner, h.data.c, h.data.d }, h.sums.outer, HashAlgorithm.csum16);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), Update(), EmitAll()) main;
