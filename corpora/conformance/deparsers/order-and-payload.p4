// Headers go out in the order of the emits, as often as they are emitted, before the payload.
// rule: emit.header
// rule: emit.invalid
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply { h.x = { 0x55 }; }
}
control Deparse(packet_out pkt, in headers_t h) {
    apply { pkt.emit(h.x); pkt.emit(h.y); pkt.emit(h.data); pkt.emit(h.x); }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), Deparse()) main;
