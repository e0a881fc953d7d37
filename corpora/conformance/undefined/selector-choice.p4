// An action selector may take any member of the group. Adding a key again adds a member.
// rule: unspecified.selector-choice
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action_selector(HashAlgorithm.crc16, 4, 2) members;
    action set(bit<8> v) { h.data.c = v; }
    table t {
        key = { h.data.a : exact; h.data.b : selector; }
        actions = { set; NoAction; }
        implementation = members;
    }
    apply { t.apply(); }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
