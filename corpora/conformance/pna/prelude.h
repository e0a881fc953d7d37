// What the PNA tests share. A test declares the control MAIN, and then NIC.
#include <core.p4>
#include <pna.p4>

header data_t { bit<8> a; bit<8> b; bit<8> c; bit<8> d; }
struct headers_t { data_t data; }
struct meta_t { bit<8> note; }

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, in pna_main_parser_input_metadata_t istd) {
    state start {
        pkt.extract(h.data);
        transition accept;
    }
}
control Pre(in headers_t h, inout meta_t m, in pna_pre_input_metadata_t istd,
            inout pna_pre_output_metadata_t ostd) { apply { } }
control Deparse(packet_out pkt, in headers_t h, in meta_t m, in pna_main_output_metadata_t ostd) {
    apply { pkt.emit(h); }
}

#define MAIN control Test(inout headers_t h, inout meta_t m, \
    in pna_main_input_metadata_t istd, inout pna_main_output_metadata_t ostd)
#define NIC PNA_NIC(Parse(), Pre(), Test(), Deparse()) main;
