#include <v1model.p4>

header H { bit<8> a; }
enum E { A }

control Sub(out E e, inout bit<8> x) {
    apply {
        e = E.A;
        x = (bit<8>)(bit)(e == E.A);
    }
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
        Sub.apply(_, hdr.h.a);
    }
}

control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
control D(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), Out(), C(), D()) main;
