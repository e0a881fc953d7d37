// next and last follow the extracts, and next rejects once the stack is full.
// rule: stack.next
// rule: stack.last
#define MORE_HEADERS byte_t[3] stack;
#include "../prelude.h"

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.stack.next);
        transition select(h.stack.last.v) { 0: done; default: start; }
    }
    state done { h.x = { 0xDD }; transition accept; }
}

V1Switch(Parse(), NoChecksum(), ReportError(), Pass(), NoChecksum(), EmitAll()) main;
