// Copy-out follows an exit, through every caller, and nothing else runs.
// rule: call.copy-out.exit
#include "../prelude.h"

control Inner(inout bit<8> outer) {
    action leave(inout bit<8> v) { v = v + 0x10; exit; }
    apply {
        outer = outer + 1;
        leave(outer);
        outer = 0xEE;
    }
}

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        Inner.apply(h.data.a);
        h.data.b = 0xEE;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
