// A select that no keyset matches rejects with NoMatch.
// rule: parser.no-match
#include "../prelude.h"

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.data);
        transition select(h.data.a) { 1: more; }
    }
    state more { h.data.d = 1; transition accept; }
}

V1Switch(Parse(), NoChecksum(), ReportError(), Pass(), NoChecksum(), EmitAll()) main;
