// A target may refuse, with ParserInvalidArgument, to advance by a part of a byte.
// rule: unspecified.partial-byte
// rule: unspecified.unaligned-size
#include "../prelude.h"

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.data);
        pkt.advance((bit<32>) h.data.a);
        transition accept;
    }
}

V1Switch(Parse(), NoChecksum(), ReportError(), Pass(), NoChecksum(), EmitAll()) main;
