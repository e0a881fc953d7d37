#include <v1model.p4>

header H1 { bit<32> a; bit<8> d; }
struct S { H1 data; }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.data);
        transition accept;
    }
}

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
    action hit() {
        hdr.data.d = 0xEE;
    }
    table t {
        key = { hdr.data.a: range; }
        actions = { hit; }
        entries = {
            _: hit;
        }
    }
    apply {
        t.apply();
    }
}

control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout M meta) { apply { } }

control C1(packet_out pkt, in S hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(P(), C(), In(), Out(), C(), C1()) main;
