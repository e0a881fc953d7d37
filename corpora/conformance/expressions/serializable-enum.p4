// A serializable enum converts to its underlying type, and may hold a value that has no name.
// rule: type.cast.implicit-enum
#include "../prelude.h"

enum bit<8> Kind { Low = 1, High = 0x80 }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        Kind kind = (Kind) h.data.a;
        h.data.b = kind + 8w1;
        h.data.c = kind == Kind.High ? 8w1 : 8w0;
        h.data.d = Kind.High >> 3;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
