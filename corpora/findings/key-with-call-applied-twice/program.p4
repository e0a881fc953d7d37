#include <v1model.p4>

header H3 { bit<8> r31; bit<8> f6; }
struct S { H3 res; }

bit<8> f1() {
    return 1;
}

struct S1 { }

parser P(packet_in pkt, out S hdr, inout S1 q, inout standard_metadata_t r) {
    state start {
        pkt.extract(hdr.res);
        transition accept;
    }
}

control C(inout S hdr, inout S1 q) { apply { } }

control In(inout S hdr, inout S1 q, inout standard_metadata_t r) {
    action act3(bit<8> d2) {
        hdr.res.r31 = d2;
    }
    table t1 {
        key = { 3 ^ f1(): range @name("k0"); }
        actions = { act3; }
        entries = {
            0: act3(1);
        }
    }
    apply {
        if (hdr.res.f6 != 0) t1.apply();
        else t1.apply();
    }
}

control Out(inout S hdr, inout S1 q, inout standard_metadata_t sm) { apply { } }

control C2(packet_out pkt, in S hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(P(), C(), In(), Out(), C(), C2()) main;
