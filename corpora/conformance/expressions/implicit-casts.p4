// An int or a serializable enum is cast implicitly as an argument and as an operand, and the
// ints 0 and 1 may be cast to bool.
// rule: type.cast.implicit-int
#include "../prelude.h"

enum bit<8> Kind { Low = 1, High = 0x80 }
bit<8> twice(in bit<8> v) { return v + v; }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data.b = twice(3) + twice(Kind.Low);
        h.data.c = h.data.a | Kind.High;
        h.data.d = (bool) 1 && !(bool) 0 ? 8w0x11 : 8w0x22;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
