#include <core.p4>
#include <pna.p4>

header h_t { bit<8> a; bit<8> b; }
struct headers_t { h_t h; }
struct meta_t { }

parser P(packet_in pkt, out headers_t hdr, inout meta_t meta, in pna_main_parser_input_metadata_t istd) {
    state start {
        pkt.extract(hdr.h);
        hdr.h.b = (bit<8>)pkt.length();
        transition accept;
    }
}

control Pre(in headers_t hdr, inout meta_t meta, in pna_pre_input_metadata_t istd, inout pna_pre_output_metadata_t ostd) { apply { } }

control Main(inout headers_t hdr,
        inout meta_t meta,
        in pna_main_input_metadata_t istd,
        inout pna_main_output_metadata_t ostd) {
    apply {
        send_to_port((PortId_t)(PortIdUint_t)1);
    }
}

control D(packet_out pkt, in headers_t hdr, in meta_t meta, in pna_main_output_metadata_t ostd) {
    apply {
        pkt.emit(hdr);
    }
}

PNA_NIC(P(), Pre(), Main(), D()) main;
