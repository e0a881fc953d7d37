// A slice may start at an offset that is known only at run time.
// rule: slice.run-time-offset
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data.c[3:0] = h.data.b[h.data.a[1:0] +: 4];
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
