#include <core.p4>
#include <v1model.p4>

header H { bit<8> a; }
void fn(out H h) { }

void wrap(inout H h) {
    fn(h);
}

struct S { H h; }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.h);
        transition accept;
    }
}

control C(inout S hdr, inout M meta) { apply { } }

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
    apply {
        wrap(hdr.h);
    }
}

control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }

control D(packet_out pkt, in S hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(P(), C(), In(), Out(), C(), D()) main;
