// A wrong checksum sets checksum_error, and the packet goes on.
#include "../prelude.h"

control Verify(inout headers_t h, inout meta_t m) {
    apply { verify_checksum(true, { h.data.a, h.data.b }, h.data.c ++ h.data.d, HashAlgorithm.csum16); }
}
control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.status = { (bit<8>) sm.checksum_error };
    }
}

V1Switch(ParseData(), Verify(), Test(), Pass(), NoChecksum(), EmitAll()) main;
