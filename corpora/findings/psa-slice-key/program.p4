#include <core.p4>
#include <psa.p4>

header H1 { bit<8> a2; bit<8> r10; }
struct S1 { H1 arg; }

parser P(packet_in pkt, out S1 hdr, inout S1 meta, in psa_ingress_parser_input_metadata_t istd, in S1 p, in S1 q) {
    state start {
        pkt.extract(hdr.arg);
        transition accept;
    }
}

control In(inout S1 hdr, inout S1 meta, in psa_ingress_input_metadata_t istd, inout psa_ingress_output_metadata_t ostd) {
    action act8(bit<8> d9) {
        hdr.arg.r10 = d9;
    }
    table t5 {
        key = { hdr.arg.a2[3:1]: exact; }
        actions = { act8; }
        entries = {
            4: act8(127);
        }
    }
    apply {
        send_to_port(ostd, (PortId_t)(PortIdUint_t)1);
        t5.apply();
    }
}

parser P1(packet_in pkt,
        out S1 hdr,
        inout S1 meta,
        in psa_egress_parser_input_metadata_t istd,
        in S1 r,
        in S1 i2e,
        in S1 e2e) {
    state start {
        transition accept;
    }
}

control Out(inout S1 hdr, inout S1 meta, in psa_egress_input_metadata_t istd, inout psa_egress_output_metadata_t ostd) { apply { } }

control C(packet_out pkt,
        out S1 i2e,
        out S1 p,
        out S1 r,
        inout S1 hdr,
        in S1 meta,
        in psa_ingress_output_metadata_t istd) {
    apply {
        pkt.emit(hdr);
    }
}

control C1(packet_out pkt,
        out S1 e2e,
        out S1 p1,
        inout S1 hdr,
        in S1 meta,
        in psa_egress_output_metadata_t istd,
        in psa_egress_deparser_input_metadata_t p2) { apply { } }

IngressPipeline(P(), In(), C()) i;
EgressPipeline(P1(), Out(), C1()) i1;
PSA_Switch(i, PacketReplicationEngine(), i1, BufferingQueueingEngine()) main;
