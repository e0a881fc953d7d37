#include <v1model.p4>

header h_t { bit<8> f; }
header H1 { bit<8> a; }
struct S { H1 data; h_t[2] s; }

parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.data);
        pkt.extract(hdr.s.next);
        transition accept;
    }
}

control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
    action go(inout bit<8> r) {
        hdr.data.a = 0;
    }
    table t {
        actions = { go(hdr.s[hdr.data.a].f); }
        default_action = go(hdr.s[hdr.data.a].f);
    }
    apply {
        t.apply();
    }
}

control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout S meta) { apply { } }

control C1(packet_out pkt, in S hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(P(), C(), In(), Out(), C(), C1()) main;
