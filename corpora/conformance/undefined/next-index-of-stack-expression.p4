// The `nextIndex` of a stack expression is not given, so `next` may be any element or none.
// rule: unspecified.next-index
#define MORE_HEADERS byte_t[2] stack;
#include "../prelude.h"

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        h.stack = (byte_t[2]){ { 0x10 }, { 0x20 } };
        h.x = { (bit<8>) h.stack.lastIndex };
        transition accept;
    }
}

V1Switch(Parse(), NoChecksum(), Pass(), Pass(), NoChecksum(), EmitAll()) main;
