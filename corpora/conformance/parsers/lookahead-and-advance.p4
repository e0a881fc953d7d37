// lookahead reads without consuming, advance consumes without reading, and both can run short.
// rule: packet.lookahead
// rule: packet.advance
#include "../prelude.h"

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.data);
        h.data.b = pkt.lookahead<bit<16>>()[7:0];
        pkt.advance(8);
        pkt.extract<byte_t>(_);
        pkt.advance(8);
        transition accept;
    }
}

V1Switch(Parse(), NoChecksum(), ReportError(), Pass(), NoChecksum(), EmitAll()) main;
