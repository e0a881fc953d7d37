// Parameters never alias. Copy-out goes from left to right, so the last one stays.
// rule: call.copy-out.order
#include "../prelude.h"

void both(inout bit<8> first, inout bit<8> second) {
    second = second + 0x20;
    first = first + 0x01;
}

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        both(h.data.a, h.data.a);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
