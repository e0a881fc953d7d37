// last rejects while nothing has been extracted into the stack.
// rule: stack.out-of-bounds
#define MORE_HEADERS byte_t[3] stack;
#include "../prelude.h"

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.data);
        transition select(h.data.a) { 0: look; default: fill; }
    }
    state fill { pkt.extract(h.stack.next); transition look; }
    state look { h.data.b = h.stack.last.v; transition accept; }
}

V1Switch(Parse(), NoChecksum(), ReportError(), Pass(), NoChecksum(), EmitAll()) main;
