// Making the valid member of a union invalid leaves it with none.
// rule: union.set-invalid
header short_t { bit<8> v; }
header long_t { bit<16> v; }
header_union either_t { short_t short; long_t long; }
#define MORE_HEADERS either_t u;
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.u.long = { 0x2222 };
        if (h.data.a == 1) { h.u.long.setInvalid(); }
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
