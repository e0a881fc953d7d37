// An exit in ingress does not skip egress.
// rule: statement.exit
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply { h.data.a = 0x11; exit; }
}
control TestEgress(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply { h.data.b = 0x22; }
}

V1Switch(ParseData(), NoChecksum(), Test(), TestEgress(), NoChecksum(), EmitAll()) main;
