#include <core.p4>
#include <psa.p4>

header H3 { bit<8> r11; bit<8> r15; }
struct S1 { H3 res; }
struct S2 { }
struct S3 { }

parser P(packet_in pkt, out S1 hdr, inout S2 p, in psa_ingress_parser_input_metadata_t istd, in S3 q, in S3 r) {
    state start {
        pkt.extract(hdr.res);
        transition accept;
    }
}

control In(inout S1 hdr, inout S2 meta, in psa_ingress_input_metadata_t istd, inout psa_ingress_output_metadata_t p) {
    bit<8> w3 = 248;
    action act1() {
        hdr.res.r11 = w3;
        w3 = 213;
    }
    table t1 {
        actions = { act1; }
        default_action = act1();
    }
    apply {
        send_to_port(p, (PortId_t)1);
        t1.apply();
        hdr.res.r15 = w3;
    }
}

struct S4 { }

parser P1(packet_in pkt,
        out S4 p,
        inout S3 meta,
        in psa_egress_parser_input_metadata_t istd,
        in S3 p2,
        in S3 r,
        in S3 e2e) {
    state start {
        transition accept;
    }
}

control Out(inout S4 p, inout S3 meta, in psa_egress_input_metadata_t istd, inout psa_egress_output_metadata_t ostd) { apply { } }

control C(packet_out pkt, out S3 i2e, out S3 p, out S3 r, inout S1 tmp, in S2 p3, in psa_ingress_output_metadata_t istd) {
    apply {
        pkt.emit(tmp);
    }
}

control C1(packet_out pkt,
        out S3 e2e,
        out S3 p,
        inout S4 hdr,
        in S3 meta,
        in psa_egress_output_metadata_t istd,
        in psa_egress_deparser_input_metadata_t p4) { apply { } }

IngressPipeline(P(), In(), C()) i;
EgressPipeline(P1(), Out(), C1()) i1;
PSA_Switch(i, PacketReplicationEngine(), i1, BufferingQueueingEngine()) main;
