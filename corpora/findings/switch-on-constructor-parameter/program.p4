#include <v1model.p4>

control C()(bit k) {
    apply {
        switch ((bit<2>)k) {
            0: { }
        }
    }
}

struct S { }

parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
    state start { }
}

control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
    C(1) c;
    apply {
        c.apply();
    }
}

control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply { } }
control C1(inout S hdr, inout S meta) { apply { } }
control C2(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C1(), In(), Out(), C1(), C2()) main;
