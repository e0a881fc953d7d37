#include <v1model.p4>

header H { bit<8> a; }
struct S { H data; }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.data);
        transition accept;
    }
}

control C(inout S hdr, inout M meta) { apply { } }

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
    apply {
        hdr.data.a = (list<bit<8>>){ hdr.data.a } == (list<bit<8>>){} ? 1 : 8w0;
    }
}

control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
control D(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), Out(), C(), D()) main;
