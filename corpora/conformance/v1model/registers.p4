// A register starts at zero and keeps its cells across packets. Out of range, it reads as anything.
// rule: v1model.register.read
// rule: v1model.register.write
// rule: v1model.unspecified.index
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    register<bit<8>>(2) cells;
    apply {
        cells.read(h.data.c, (bit<32>) h.data.a);
        cells.write((bit<32>) h.data.a, h.data.b);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
