// Copy-out to a slice leaves the other bits as the callee left them.
// rule: call.copy-out
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action write(inout bit<4> p) {
        p = p + 1;
        h.data.a[3:0] = 0xC;
    }
    apply { write(h.data.a[7:4]); }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
