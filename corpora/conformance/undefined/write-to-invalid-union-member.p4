// A write to an invalid member of a union may change the fields of the valid one, but not its validity.
// rule: unspecified.union-member
header one_t { bit<8> v; }
header_union either_t { one_t first; one_t second; }
#define MORE_HEADERS either_t u;
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.u.first = { 0x11 };
        h.u.second.v = 0x22;
        h.data.a = h.u.first.isValid() ? 8w1 : 8w0;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
