#include <core.p4>
#include <psa.p4>

header data_t { bit<8> a; }
struct headers_t { data_t data; }
struct none_t { }

parser Parse(packet_in pkt,
        out headers_t hdr,
        inout none_t meta,
        in psa_ingress_parser_input_metadata_t istd,
        in none_t resubmitted,
        in none_t recirculated) {
    state start {
        pkt.extract(hdr.data);
        transition accept;
    }
}

control In(inout headers_t hdr,
        inout none_t meta,
        in psa_ingress_input_metadata_t istd,
        inout psa_ingress_output_metadata_t ostd) {
    apply {
        hdr.data.a = hdr.data.a >> 102 >> 200;
    }
}

parser ParseOut(packet_in pkt,
        out none_t hdr,
        inout none_t meta,
        in psa_egress_parser_input_metadata_t istd,
        in none_t normal,
        in none_t i2e,
        in none_t e2e) {
    state start {
        transition accept;
    }
}

control Out(inout none_t hdr,
        inout none_t meta,
        in psa_egress_input_metadata_t istd,
        inout psa_egress_output_metadata_t ostd) { apply { } }

control Deparse(packet_out pkt,
        out none_t i2e,
        out none_t resubmitted,
        out none_t normal,
        inout headers_t hdr,
        in none_t meta,
        in psa_ingress_output_metadata_t istd) { apply { } }

control DeparseOut(packet_out pkt,
        out none_t e2e,
        out none_t recirculated,
        inout none_t hdr,
        in none_t meta,
        in psa_egress_output_metadata_t istd,
        in psa_egress_deparser_input_metadata_t edstd) { apply { } }

IngressPipeline(Parse(), In(), Deparse()) ingress;
EgressPipeline(ParseOut(), Out(), DeparseOut()) egress;
PSA_Switch(ingress, PacketReplicationEngine(), egress, BufferingQueueingEngine()) main;
