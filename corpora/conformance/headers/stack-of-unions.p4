// A stack may hold unions, and `next` moves on after an extract into any member.
// rule: packet.extract-next
header short_t { bit<8> v; }
header long_t { bit<16> v; }
header_union either_t { short_t short; long_t long; }
#define MORE_HEADERS either_t[2] options;
#include "../prelude.h"

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.options.next.long);
        pkt.extract(h.options.next.short);
        transition accept;
    }
}
control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.options[0].long.v = h.options[0].long.v + 1;
        h.options[1].short.v = h.options[1].short.v + 2;
    }
}

V1Switch(Parse(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
