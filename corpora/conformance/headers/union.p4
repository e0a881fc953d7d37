// Making one member of a union valid makes the others invalid.
// rule: union.assign-member
// rule: union.is-valid
// rule: union.set-valid
header short_t { bit<8> v; }
header long_t { bit<16> v; }
header_union either_t { short_t short; long_t long; }
#define MORE_HEADERS either_t u;
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        if (h.data.a >= 1) { h.u.short = { 0x11 }; }
        if (h.data.a >= 2) { h.u.long.setValid(); h.u.long.v = 0x2222; }
        h.data.b = h.u.isValid() ? 8w1 : 8w0;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
