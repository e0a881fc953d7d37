// Each instance of a control has its own externs, and one instance applied twice shares them.
// rule: call.extern
#include "../prelude.h"

control Count(out bit<8> count)(bit<8> step) {
    register<bit<8>>(1) total;
    apply {
        total.read(count, 0);
        count = count + step;
        total.write(0, count);
    }
}

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    Count(1) ones;
    Count(0x10) sixteens;
    apply {
        ones.apply(h.data.a);
        sixteens.apply(h.data.b);
        ones.apply(h.data.c);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
