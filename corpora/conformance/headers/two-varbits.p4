// A header may have two varbit fields, though it cannot be extracted.
// rule: packet.extract-varbit
header one_t { varbit<8> bits; }
header two_t { varbit<8> first; varbit<8> second; }
#define MORE_HEADERS one_t one; two_t two;
#include "../prelude.h"

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.data);
        pkt.extract(h.one, (bit<32>) h.data.a);
        transition accept;
    }
}
control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.two = { h.one.bits, h.one.bits };
    }
}

V1Switch(Parse(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
