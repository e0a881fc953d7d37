#include <v1model.p4>

header H { bit<16> word; bit<16> sum; }
struct S { H data; }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.data);
        transition accept;
    }
}

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
    apply {
        truncate(6);
    }
}

control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout M meta) { apply { } }

control U(inout S hdr, inout M meta) {
    apply {
        update_checksum_with_payload(true, { hdr.data.word }, hdr.data.sum, HashAlgorithm.csum16);
    }
}

control D(packet_out pkt, in S hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(P(), C(), In(), Out(), U(), D()) main;
