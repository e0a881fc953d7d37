// A header that lookahead returns is valid.
// rule: packet.lookahead
#include "../prelude.h"

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        h.x = pkt.lookahead<byte_t>();
        pkt.extract(h.data);
        transition accept;
    }
}

V1Switch(Parse(), NoChecksum(), ReportError(), Pass(), NoChecksum(), EmitAll()) main;
