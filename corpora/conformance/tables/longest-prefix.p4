// The longest prefix wins, whatever the order of the entries.
// rule: table.longest-prefix
// rule: table.match.lpm
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action set(bit<8> v) { h.data.b = v; }
    table t {
        key = { h.data.a : lpm; }
        actions = { set; }
        const entries = {
            0x80 &&& 0x80 : set(1);
            0xC8 &&& 0xF8 : set(5);
            0xC0 &&& 0xC0 : set(2);
            _ : set(0);
        }
    }
    apply { t.apply(); }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
