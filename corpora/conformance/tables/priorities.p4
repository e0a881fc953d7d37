// Among entries from the control plane, the largest priority wins.
// rule: table.priority
// rule: table.match.ternary
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action set(bit<8> v) { h.data.b = v; }
    table t {
        key = { h.data.a : ternary; }
        actions = { set; }
    }
    apply { t.apply(); }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
