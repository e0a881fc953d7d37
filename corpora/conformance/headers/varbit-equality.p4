// Varbits are equal when they have the same width and the same bits.
// rule: equal.varbit
header options_t { varbit<16> bits; }
#define MORE_HEADERS options_t first; options_t second;
#include "../prelude.h"

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.data);
        pkt.extract(h.first, (bit<32>) h.data.a);
        pkt.extract(h.second, (bit<32>) h.data.b);
        transition accept;
    }
}
control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data.c = h.first.bits == h.second.bits ? 8w1 : 8w0;
    }
}

V1Switch(Parse(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
