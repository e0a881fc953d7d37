// The specification does not say whether a sub-parser that rejects still copies out.
// rule: unspecified.copy-out.reject
#include "../prelude.h"

parser Sub(packet_in pkt, inout bit<8> v) {
    state start {
        v = 0x11;
        verify(pkt.lookahead<bit<8>>() == 0, error.NoMatch);
        transition accept;
    }
}

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.data);
        Sub.apply(pkt, h.data.a);
        transition accept;
    }
}

V1Switch(Parse(), NoChecksum(), ReportError(), Pass(), NoChecksum(), EmitAll()) main;
