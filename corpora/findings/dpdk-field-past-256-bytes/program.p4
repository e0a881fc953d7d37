#include <core.p4>
#include <pna.p4>

header h_t {
    bit<64> a0;
    bit<64> a1;
    bit<64> a2;
    bit<64> a3;
    bit<64> a4;
    bit<64> a5;
    bit<64> a6;
    bit<64> a7;
    bit<64> a8;
    bit<64> a9;
    bit<64> a10;
    bit<64> a11;
    bit<64> a12;
    bit<64> a13;
    bit<64> a14;
    bit<64> a15;
    bit<64> a16;
    bit<64> a17;
    bit<64> a18;
    bit<64> a19;
    bit<64> a20;
    bit<64> a21;
    bit<64> a22;
    bit<64> a23;
    bit<64> a24;
    bit<64> a25;
    bit<64> a26;
    bit<64> a27;
    bit<64> a28;
    bit<64> a29;
    bit<64> a30;
    bit<64> a31;
    bit<8> b;
}

struct headers_t { h_t h; }
struct meta_t { }

parser P(packet_in pkt, out headers_t hdr, inout meta_t meta, in pna_main_parser_input_metadata_t istd) {
    state start {
        pkt.extract(hdr.h);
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
