// A control's variables are initialised each time it is applied.
// rule: statement.declare
#include "../prelude.h"

control Inner(inout bit<8> v) {
    bit<8> local = v + 1;
    apply { local = local + 0x10; v = local; }
}

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    Inner() inner;
    apply { inner.apply(h.data.a); inner.apply(h.data.b); }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
