#include <v1model.p4>

header H1 { bit<200> r23; }
struct S { H1 res; }
struct S1 { }

parser P(packet_in pkt, out S hdr, inout S1 meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.res);
        transition accept;
    }
}

control C(inout S hdr, inout S1 meta) { apply { } }

control In(inout S hdr, inout S1 meta, inout standard_metadata_t sm) {
    apply {
        hdr.res.r23 = (-754680875402909640754923266486932032427802310258116218993172219489921953335863509318856282916535330877252182984024391681)[49 +: 200];
    }
}

control Out(inout S hdr, inout S1 meta, inout standard_metadata_t sm) { apply { } }

control C1(packet_out pkt, in S hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(P(), C(), In(), Out(), C(), C1()) main;
