#include <v1model.p4>

header h_t { }
struct S { h_t h; }

parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
    state start { }
}

control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
    action a() {
        hdr.h = {#};
    }
    table t {
        actions = { a; }
    }
    apply {
        a();
        t.apply();
    }
}

control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply { } }
control V(inout S hdr, inout S meta) { apply { } }
control D(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), V(), In(), Out(), V(), D()) main;
