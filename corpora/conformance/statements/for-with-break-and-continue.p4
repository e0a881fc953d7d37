// continue still runs the update, and break does not.
// rule: statement.break
// rule: statement.continue
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action count() {
        bit<8> i;
        for (i = 0; i < 6; i = i + 1) {
            if (i == 1) { continue; }
            if (i == h.data.a) { break; }
            h.data.b = h.data.b + i;
        }
        h.data.c = i;
    }
    apply { count(); }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
