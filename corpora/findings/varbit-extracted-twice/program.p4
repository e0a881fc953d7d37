#include <v1model.p4>

header v_t { varbit<32> v; }
struct S { v_t x; }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.x, 24);
        pkt.extract(hdr.x, 16);
        transition accept;
    }
}

control In(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
control C(inout S hdr, inout M meta) { apply { } }
control C1(packet_out pkt, in S hdr) { apply { } }
V1Switch(P(), C(), In(), Out(), C(), C1()) main;
