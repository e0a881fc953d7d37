// The value of an inout argument is saved before a later argument changes it.
// rule: call.copy-in
#include "../prelude.h"

bit<8> bump(inout bit<8> v) { v = v + 1; return 0x40; }
void add(inout bit<8> sum, in bit<8> more) { sum = sum + more; }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        add(h.data.a, bump(h.data.a));
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
