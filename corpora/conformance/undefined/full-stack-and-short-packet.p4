// When a stack is full and the packet has run out too, the text supports either error.
// rule: unspecified.full-stack-short-packet
#define MORE_HEADERS byte_t[3] stack;
#include "../prelude.h"

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.stack.next);
        transition select(h.stack.last.v) { 0: accept; default: start; }
    }
}

V1Switch(Parse(), NoChecksum(), ReportError(), Pass(), NoChecksum(), EmitAll()) main;
