// An `int` can be sliced at an offset that only instantiation makes known.
// rule: slice.read
#include "../prelude.h"

control Window(out bit<8> result)(int number, bit<8> offset) {
    apply { result = number[offset + 1 +: 8]; }
}

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    Window(0xABC, 3) positive;
    Window(-0x20, 3) negative;
    apply {
        positive.apply(h.data.a);
        negative.apply(h.data.b);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
