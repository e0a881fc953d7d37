// The text may be read to let a default action take data that is computed at each miss.
// rule: table.miss
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action set(bit<8> value) { h.data.b = value; }
    table t {
        actions = { set; }
        default_action = set(h.data.a);
    }
    apply { t.apply(); }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
