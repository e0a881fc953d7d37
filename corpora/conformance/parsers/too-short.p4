// An extract that lacks bits rejects with PacketTooShort, and consumes nothing.
// rule: packet.too-short
// rule: v1model.parser-error
// rule: v1model.latitude.parser-error-drops
#include "../prelude.h"

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.x);
        pkt.extract(h.data);
        transition accept;
    }
}

V1Switch(Parse(), NoChecksum(), ReportError(), Pass(), NoChecksum(), EmitAll()) main;
