// Where the smallest priority wins among initial entries, the specification does not say how they
// rank against those of a control plane in which the largest wins, as in STF.
// rule: unspecified.priority-convention
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action set(bit<8> v) { h.data.b = v; }
    table t {
        key = { h.data.a : ternary; }
        actions = { set; }
        largest_priority_wins = false;
        entries = {
            priority = 10 : 0x11 : set(0x01);
            priority = 20 : 0x10 &&& 0xF0 : set(0x02);
        }
    }
    apply { t.apply(); }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
