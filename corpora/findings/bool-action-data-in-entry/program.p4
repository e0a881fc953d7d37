#include <v1model.p4>

header H1 { bit<8> a; }
struct S { H1 data; }

parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
    state start { }
}

control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
    action set(bool v) { }
    table t {
        key = { hdr.data.a: exact; }
        actions = { set; }
        entries = {
            1: set(true);
        }
    }
    apply {
        t.apply();
    }
}

control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout S meta) { apply { } }
control C1(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), Out(), C(), C1()) main;
