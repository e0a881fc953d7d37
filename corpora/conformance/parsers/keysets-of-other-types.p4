// The bounds of a range and the parts of a mask take the key's type, here a serializable enum's.
// rule: keyset.singleton
#include "../prelude.h"

enum bit<8> Kind { Low = 1, Middle = 4, High = 0x80 }

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.data);
        transition select(h.data.a, h.data.b == 0) {
            (Kind.Low .. Kind.Middle, true): one;
            (Kind.High &&& 0x80, _): two;
            default: accept;
        }
    }
    state one { h.data.d = 1; transition accept; }
    state two { h.data.d = 2; transition accept; }
}

V1Switch(Parse(), NoChecksum(), ReportError(), Pass(), NoChecksum(), EmitAll()) main;
