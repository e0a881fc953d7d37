#include <pna.p4>

header H { bit<8> r8; }
struct S1 { H res; }
struct S2 { bool m1; }

parser P(packet_in pkt, out S1 p, inout S2 q, in pna_main_parser_input_metadata_t r) {
    state start {
        pkt.extract(p.res);
        q.m1 = true;
        transition accept;
    }
}

control Pre(in S1 p, inout S2 q, in pna_pre_input_metadata_t r, inout pna_pre_output_metadata_t ostd) { apply { } }

action act(out bool to, in bool from) {
    to = from;
}

control In(inout S1 hdr, inout S2 p, in pna_main_input_metadata_t istd, inout pna_main_output_metadata_t ostd) {
    apply {
        send_to_port((PortId_t)1);
        bool y;
        act(y, p.m1);
        hdr.res.r8 = (bit<8>)(bit<1>)y;
    }
}

control C(packet_out pkt, in S1 hdr, in S2 meta, in pna_main_output_metadata_t ostd) {
    apply {
        pkt.emit(hdr);
    }
}

PNA_NIC(P(), Pre(), In(), C()) main;
