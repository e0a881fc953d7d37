// lastIndex is unspecified while nothing has been extracted into the stack.
// rule: stack.last-index
// rule: unspecified.last-index
#define MORE_HEADERS byte_t[3] stack;
#include "../prelude.h"

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.data);
        h.data.a = (bit<8>) h.stack.lastIndex;
        pkt.extract(h.stack.next);
        h.data.b = (bit<8>) h.stack.lastIndex;
        transition accept;
    }
}

V1Switch(Parse(), NoChecksum(), ReportError(), Pass(), NoChecksum(), EmitAll()) main;
