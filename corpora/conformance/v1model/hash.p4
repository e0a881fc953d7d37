// hash gives base + H % max, or base if max is 0. The data is "123456789".
// rule: v1model.hash
header text_t { bit<72> text; bit<32> crc32; bit<16> crc16; }
#define MORE_HEADERS text_t t;
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.t = { 0x313233343536373839, 0, 0 };
        hash(h.t.crc32, HashAlgorithm.crc32, 32w0, { h.t.text }, 64w0x100000000);
        hash(h.t.crc16, HashAlgorithm.crc16, 16w0, { h.t.text }, 32w0x10000);
        hash(h.data.c, HashAlgorithm.identity, 8w0x10, { h.data.a }, h.data.b);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
