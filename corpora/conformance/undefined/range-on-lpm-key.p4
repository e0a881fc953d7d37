// A range for an `lpm` key may be cut into the fewest prefixes, and then lose to a longer one.
// rule: unspecified.range-as-prefixes
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action set(bit<8> value) { h.data.b = value; }
    table t {
        key = { h.data.a: lpm; }
        actions = { set; }
        const entries = {
            0 .. 127: set(0x11);
            0 &&& 0xC0: set(0x12);
            0 &&& 0: set(0x33);
        }
    }
    apply { t.apply(); }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
