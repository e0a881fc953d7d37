#include <v1model.p4>

header H { bit<8> a; }
struct S { H h; }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    H kept;
    state start {
        transition select(pkt.lookahead<bit<8>>()) {
            1: again;
            default: done;
        }
    }
    state again {
        pkt.extract(kept);
        transition start;
    }
    state done {
        hdr.h = kept;
        transition accept;
    }
}

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout M meta) { apply { } }

control D(packet_out pkt, in S hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(P(), C(), In(), Out(), C(), D()) main;
