// With a varbit too, a full stack and a short packet together allow either error.
// rule: stack.out-of-bounds
header option_t { varbit<16> value; }
#define MORE_HEADERS option_t[1] options;
#include "../prelude.h"

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.options.next, 8);
        pkt.extract(h.options.next, 16);
        transition accept;
    }
}

V1Switch(Parse(), NoChecksum(), ReportError(), Pass(), NoChecksum(), EmitAll()) main;
