// An unspecified key may match any entry, and always matches one that ignores it.
// rule: unspecified.invalid-header
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action set(bit<8> v) { h.data.a = v; }
    table t {
        key = { h.x.v : ternary; }
        actions = { set; }
        const entries = { 0x55 : set(0x11); _ : set(0x12); }
        default_action = set(0xEE);
    }
    apply { t.apply(); }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
