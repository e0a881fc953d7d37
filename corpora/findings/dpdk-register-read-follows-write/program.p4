#include <core.p4>
#include <psa.p4>

header h_t { bit<8> a; bit<8> b; }
struct headers_t { h_t h; }
struct none_t { }

parser P(packet_in pkt,
        out headers_t hdr,
        inout none_t meta,
        in psa_ingress_parser_input_metadata_t istd,
        in none_t p,
        in none_t q) {
    state start {
        pkt.extract(hdr.h);
        transition accept;
    }
}

control In(inout headers_t hdr,
        inout none_t meta,
        in psa_ingress_input_metadata_t istd,
        inout psa_ingress_output_metadata_t ostd) {
    Register<bit<8>, bit<32>>(1, 0) r;
    apply {
        send_to_port(ostd, (PortId_t)(PortIdUint_t)1);
        bit<8> v = r.read(0);
        r.write(0, hdr.h.a);
        hdr.h.b = v;
    }
}

control D(packet_out pkt,
        out none_t p,
        out none_t q,
        out none_t r,
        inout headers_t hdr,
        in none_t meta,
        in psa_ingress_output_metadata_t istd) {
    apply {
        pkt.emit(hdr);
    }
}

parser EP(packet_in pkt,
        out none_t hdr,
        inout none_t meta,
        in psa_egress_parser_input_metadata_t istd,
        in none_t p,
        in none_t q,
        in none_t r) {
    state start {
        transition accept;
    }
}

control Out(inout none_t hdr,
        inout none_t meta,
        in psa_egress_input_metadata_t istd,
        inout psa_egress_output_metadata_t ostd) { apply { } }

control ED(packet_out pkt,
        out none_t p,
        out none_t q,
        inout none_t hdr,
        in none_t meta,
        in psa_egress_output_metadata_t istd,
        in psa_egress_deparser_input_metadata_t edstd) { apply { } }

IngressPipeline(P(), In(), D()) ingress;
EgressPipeline(EP(), Out(), ED()) egress;
PSA_Switch(ingress, PacketReplicationEngine(), egress, BufferingQueueingEngine()) main;
