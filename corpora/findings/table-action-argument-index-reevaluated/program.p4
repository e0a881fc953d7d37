#include <v1model.p4>

header H { bit<8> a; }
struct S { H data; H[2] s; }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.data);
        pkt.extract(hdr.s.next);
        pkt.extract(hdr.s.next);
        transition accept;
    }
}

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
    action go(inout bit<8> r) {
        r = 7;
        hdr.data.a = 0;
    }
    table t {
        actions = { go(hdr.s[hdr.data.a].a); }
        default_action = go(hdr.s[hdr.data.a].a);
    }
    apply {
        t.apply();
    }
}

control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout M meta) { apply { } }

control D(packet_out pkt, in S hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(P(), C(), In(), Out(), C(), D()) main;
