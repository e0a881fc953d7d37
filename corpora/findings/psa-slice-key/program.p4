#include <core.p4>
#include <psa.p4>

header H1 { bit<8> a2; bit<8> r10; }
struct S1 { H1 arg; }
struct M { }

parser P(packet_in pkt, out S1 hdr, inout M meta, in psa_ingress_parser_input_metadata_t istd, in M p, in M q) {
    state start {
        pkt.extract(hdr.arg);
        transition accept;
    }
}

control In(inout S1 hdr, inout M meta, in psa_ingress_input_metadata_t istd, inout psa_ingress_output_metadata_t ostd) {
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
        inout M meta,
        in psa_egress_parser_input_metadata_t istd,
        in M r,
        in M i2e,
        in M e2e) {
    state start {
        transition accept;
    }
}

control Out(inout S1 hdr, inout M meta, in psa_egress_input_metadata_t istd, inout psa_egress_output_metadata_t ostd) { apply { } }

control C(packet_out pkt, out M i2e, out M p, out M r, inout S1 hdr, in M meta, in psa_ingress_output_metadata_t istd) {
    apply {
        pkt.emit(hdr);
    }
}

control C1(packet_out pkt,
        out M e2e,
        out M p1,
        inout S1 hdr,
        in M meta,
        in psa_egress_output_metadata_t istd,
        in psa_egress_deparser_input_metadata_t p2) { apply { } }

IngressPipeline(P(), In(), C()) i;
EgressPipeline(P1(), Out(), C1()) i1;
PSA_Switch(i, PacketReplicationEngine(), i1, BufferingQueueingEngine()) main;
