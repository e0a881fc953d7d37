// A digest, and assertions that hold, change nothing.
// rule: v1model.assert
// rule: v1model.assume
// rule: v1model.digest
#include "../prelude.h"

struct report_t { bit<8> a; }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        digest<report_t>(1, { h.data.a });
        assume(h.data.a != 0);
        assert(h.data.b != 0);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
