// A sub-parser's accept returns to the caller, and its reject is the caller's.
// rule: call.parser
#include "../prelude.h"

parser Sub(packet_in pkt, out byte_t byte) {
    state start { pkt.extract(byte); transition accept; }
}

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    Sub() sub;
    state start {
        pkt.extract(h.data);
        sub.apply(pkt, h.y);
        h.data.a = h.y.v;
        transition accept;
    }
}

V1Switch(Parse(), NoChecksum(), ReportError(), Pass(), NoChecksum(), EmitAll()) main;
