// Saturating arithmetic stops at the bounds of the type, signed or not.
// rule: operator.saturating-add
// rule: operator.saturating-signed
// rule: operator.saturating-subtract
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        int<8> p = (int<8>) h.data.a;
        int<8> q = (int<8>) h.data.b;
        h.x = { (bit<8>) (p |+| q) };
        h.y = { (bit<8>) (p |-| q) };
        h.data.c = h.data.a |+| h.data.b;
        h.data.d = h.data.a |-| h.data.b;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
