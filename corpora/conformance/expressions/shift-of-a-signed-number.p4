// A signed right shift copies the sign, and a left shift is as for unsigned numbers.
// rule: operator.shift-right-signed
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data.c = (bit<8>) ((int<8>) h.data.a >> h.data.b);
        h.data.d = (bit<8>) ((int<8>) h.data.a << h.data.b);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
