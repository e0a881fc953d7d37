// A header and one of its fields are copied out in the order of the arguments.
// rule: call.copy-out.order
#include "../prelude.h"

void field_last(inout data_t whole, out bit<8> part) { part = 0xAA; whole.a = 1; whole.b = 2; }
void field_first(out bit<8> part, inout data_t whole) { whole.c = 3; part = 0xBB; }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        field_last(h.data, h.data.a);
        field_first(h.data.d, h.data);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
