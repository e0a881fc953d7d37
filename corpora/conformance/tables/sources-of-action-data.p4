// Action data comes from an entry, from the default action, or from a caller at run time.
// rule: table.match.exact
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action plus(bit<8> v) { h.data.d = h.data.d + v; }
    table t {
        key = { h.data.a : exact; }
        actions = { plus; }
        default_action = plus(0x10);
    }
    apply {
        t.apply();
        plus(h.data.b);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
