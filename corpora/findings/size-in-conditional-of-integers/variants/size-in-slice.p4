#include <core.p4>
#include <v1model.p4>
header H { bit<8> a; bit<8> b; }
struct S { H h; }
struct M { }
parser P(packet_in pkt, out S hdr, inout M m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.h);
        transition accept;
    }
}
control In(inout S hdr, inout M m, inout standard_metadata_t sm) {
    apply {
        sm.egress_spec = 1;
        hdr.h.b = H.minSizeInBytes()[7:0];
    }
}
control Eg(inout S hdr, inout M m, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout M m) { apply { } }
control D(packet_out pkt, in S hdr) { apply { pkt.emit(hdr); } }
V1Switch(P(), C(), In(), Eg(), C(), D()) main;
