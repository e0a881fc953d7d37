// The first keyset that holds the key wins: values, masks, ranges, products and default.
// rule: parser.select
// rule: keyset.mask
// rule: keyset.product
// rule: keyset.range
// rule: keyset.universal
#include "../prelude.h"

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.data);
        transition select(h.data.a, h.data.b) {
            (1, 2): one;
            (0x10 &&& 0xF0, _): two;
            (0x18 .. 0x21, 0): three;
            default: accept;
        }
    }
    state one { h.data.d = 1; transition accept; }
    state two { h.data.d = 2; transition accept; }
    state three { h.data.d = 3; transition accept; }
}

V1Switch(Parse(), NoChecksum(), ReportError(), Pass(), NoChecksum(), EmitAll()) main;
