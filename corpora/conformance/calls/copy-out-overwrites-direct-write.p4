// An action writes a field both directly and through a parameter: copy-out comes last.
// rule: call.copy-out
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action write(inout bit<8> p) {
        p = p + 1;
        h.data.b = h.data.a;
        h.data.a = 0xFF;
    }
    apply { write(h.data.a); }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
