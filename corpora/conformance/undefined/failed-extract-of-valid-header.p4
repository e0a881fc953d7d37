// An `extract` that fails may make a valid header invalid, as the copy-out of its parameter would.
// rule: unspecified.failed-extract
#include "../prelude.h"

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.data);
        pkt.extract(h.data);
        transition accept;
    }
}
control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.x = { (bit<8>) (bit<1>) h.data.isValid() };
        h.data.setInvalid();
    }
}

V1Switch(Parse(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
