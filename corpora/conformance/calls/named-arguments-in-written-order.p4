// Named arguments are evaluated in the order of the call, not that of the parameters.
// rule: call.copy-in
#include "../prelude.h"

bit<8> bump(inout bit<8> v) { v = v + 1; return v; }
bit<8> pack(in bit<8> high, in bit<8> low) { return high[3:0] ++ low[3:0]; }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data.b = pack(low = bump(h.data.a), high = bump(h.data.a));
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
