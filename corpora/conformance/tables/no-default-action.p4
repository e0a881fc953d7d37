// A table that names no default action does nothing on a miss, until the control plane sets one.
// rule: table.miss
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action set(bit<8> v) { h.data.b = v; }
    table t {
        key = { h.data.a : exact; }
        actions = { set; }
    }
    apply { t.apply(); }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
