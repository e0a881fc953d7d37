// A failed verify rejects at once with its error.
// rule: parser.verify
// rule: parser.verify-fails
error { Custom }
#include "../prelude.h"

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.data);
        verify(h.data.a != 1, error.NoMatch);
        verify(h.data.a != 2, error.Custom);
        pkt.extract(h.x);
        h.x.v = h.x.v + 1;
        transition accept;
    }
}

V1Switch(Parse(), NoChecksum(), ReportError(), Pass(), NoChecksum(), EmitAll()) main;
