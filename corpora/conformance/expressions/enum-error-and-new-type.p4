// Values of enum, error and new types are copied and compared.
// rule: equal.scalar
#include "../prelude.h"

enum Side { Left, Right }
type bit<8> id_t;

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        Side side = h.data.a == 0 ? Side.Left : Side.Right;
        error e = side == Side.Left ? error.NoError : error.NoMatch;
        id_t id = (id_t) h.data.b;
        h.data.c = e != error.NoError ? 8w1 : 8w0;
        h.data.d = id == (id_t) 8w7 ? (bit<8>) id : 8w0xFF;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
