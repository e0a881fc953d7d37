// After setValid on a member of a union its fields are unspecified, even if it was valid before.
// rule: unspecified.union-set-valid
header one_t { bit<8> v; }
header_union either_t { one_t first; one_t second; }
#define MORE_HEADERS either_t u;
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.u.first = { 0x11 };
        h.u.first.setValid();
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
