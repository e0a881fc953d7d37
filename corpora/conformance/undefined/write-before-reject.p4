// A reject may lose a write that the parser was going to overwrite. It keeps the other writes.
// rule: unspecified.write-before-reject
#include "../prelude.h"

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.data);
        h.data.b = 0x11;
        h.data.c = 0x33;
        verify(h.data.a != 0, error.NoMatch);
        h.data.b = 0x22;
        transition accept;
    }
}

V1Switch(Parse(), NoChecksum(), Pass(), Pass(), NoChecksum(), EmitAll()) main;
