// length() is the size of the whole packet in bytes, wherever the cursor is.
// rule: packet.length
#include "../prelude.h"

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.data);
        h.data.a = (bit<8>) pkt.length();
        transition accept;
    }
}

V1Switch(Parse(), NoChecksum(), ReportError(), Pass(), NoChecksum(), EmitAll()) main;
