// A shift by the width or more is defined, and a signed right shift copies the sign.
// rule: operator.shift-left
// rule: operator.shift-right
// rule: operator.shift-right-signed
// rule: operator.shift.past-width
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.x = { (bit<8>) ((int<8>) h.data.a >> h.data.b) };
        h.y = { (bit<8>) ((int<8>) h.data.a << h.data.b) };
        h.data.c = h.data.a << h.data.b;
        h.data.d = h.data.a >> h.data.b;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
