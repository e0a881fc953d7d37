// A local variable keeps nothing from an earlier invocation of its control.
// rule: unspecified.uninitialized
#include "../prelude.h"

control Inner(in bool first, inout bit<8> seen) {
    bit<8> local;
    apply {
        if (first) { local = 0x55; }
        seen = local;
    }
}

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    Inner() inner;
    apply {
        inner.apply(true, h.data.a);
        inner.apply(false, h.data.b);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
