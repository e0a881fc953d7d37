#include <v1model.p4>

header data_t { bit<16> word; bit<16> sum; }
struct headers_t { data_t data; }
struct meta_t { }

parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.data);
        transition accept;
    }
}

control Main(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
    apply {
        truncate(6);
        sm.egress_spec = 1;
    }
}

control Update(inout headers_t hdr, inout meta_t meta) {
    apply {
        update_checksum_with_payload(true, { hdr.data.word }, hdr.data.sum, HashAlgorithm.csum16);
    }
}

control Idle(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }
control NoSum(inout headers_t hdr, inout meta_t meta) { apply { } }

control Emit(packet_out pkt, in headers_t hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(Parse(), NoSum(), Main(), Idle(), Update(), Emit()) main;
