// `&&` needs both of its operands, and `||` either.
// rule: operator.and
// rule: operator.or
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        if (h.data.a == 1 && h.data.b == 1) { h.data.c = 1; }
        if (h.data.a == 1 || h.data.b == 1) { h.data.d = 1; }
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
