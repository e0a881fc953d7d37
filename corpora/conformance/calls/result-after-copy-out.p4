// An assignment stores the result after the call's copy-out.
// rule: call.copy-out
#include "../prelude.h"

bit<8> swap_in(inout bit<8> v) { v = 0x11; return 0x22; }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data.a = swap_in(h.data.a);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
