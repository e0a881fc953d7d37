// `...` gives the remaining fields their default values, and a header its default: invalid.
// rule: expression.default
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.x = { 0x55 };
        h.x = ...;
        h.data = { b = 2, ... };
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
