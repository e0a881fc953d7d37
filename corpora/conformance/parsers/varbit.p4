// A varbit takes the given number of bits; more than it can hold is HeaderTooShort.
// rule: packet.extract-varbit
// rule: packet.header-too-short
header options_t { varbit<16> bits; }
#define MORE_HEADERS options_t options; byte_t after;
#include "../prelude.h"

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.data);
        pkt.extract(h.options, (bit<32>) h.data.a);
        pkt.extract(h.after);
        h.after.v = 0xFF;
        transition accept;
    }
}

V1Switch(Parse(), NoChecksum(), ReportError(), Pass(), NoChecksum(), EmitAll()) main;
