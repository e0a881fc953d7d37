#include <core.p4>
#include <bmv2/psa.p4>

header H { bit<8> a; }
struct S { H[2] s; }
struct M { }

parser P(packet_in pkt, out S hdr, inout M meta, in psa_ingress_parser_input_metadata_t istd, in M p, in M q) {
    state start {
        pkt.extract(hdr.s.next);
        transition accept;
    }
}

control In(inout S hdr, inout M meta, in psa_ingress_input_metadata_t istd, inout psa_ingress_output_metadata_t ostd) { apply { } }
control D(packet_out pkt, out M p, out M q, out M r, inout S hdr, in M meta, in psa_ingress_output_metadata_t istd) { apply { } }

parser P1(packet_in pkt, out M hdr, inout M meta, in psa_egress_parser_input_metadata_t istd, in M p, in M q, in M r) {
    state start {
        transition accept;
    }
}

control Out(inout M hdr, inout M meta, in psa_egress_input_metadata_t istd, inout psa_egress_output_metadata_t ostd) { apply { } }

control D1(packet_out pkt,
        out M p,
        out M q,
        inout M hdr,
        in M meta,
        in psa_egress_output_metadata_t istd,
        in psa_egress_deparser_input_metadata_t edstd) { apply { } }

IngressPipeline(P(), In(), D()) ingress;
EgressPipeline(P1(), Out(), D1()) egress;
PSA_Switch(ingress, PacketReplicationEngine(), egress, BufferingQueueingEngine()) main;
