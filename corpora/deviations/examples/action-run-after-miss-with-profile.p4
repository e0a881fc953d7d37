#include <v1model.p4>

header h_t { bit<8> b; }
struct S { h_t h; }

parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.h);
        transition accept;
    }
}

control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
    table t {
        actions = { }
        implementation = action_profile(4);
    }
    apply {
        switch (t.apply().action_run) {
            NoAction: {
                hdr.h.b = 7;
            }
        }
    }
}

control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply { } }
control V(inout S hdr, inout S meta) { apply { } }

control D(packet_out pkt, in S hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(P(), V(), In(), Out(), V(), D()) main;
