// Signed saturating arithmetic stops at the least and the largest value.
// rule: operator.saturating-signed
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        int<8> p = (int<8>) h.data.a;
        int<8> q = (int<8>) h.data.b;
        h.data.c = (bit<8>) (p |+| q);
        h.data.d = (bit<8>) (p |-| q);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
