#include <core.p4>
#include <pna.p4>
header data_t { bit<8> a; bit<8> b; bit<16> c; }
struct headers_t { data_t data; }
struct meta_t { bit<8> note; }
parser Parse(packet_in pkt, out headers_t h, inout meta_t m, in pna_main_parser_input_metadata_t istd) {
    state start { pkt.extract(h.data); transition accept; }
}
control Pre(in headers_t h, inout meta_t m, in pna_pre_input_metadata_t istd, inout pna_pre_output_metadata_t ostd) { apply { } }
control Deparse(packet_out pkt, in headers_t h, in meta_t m, in pna_main_output_metadata_t ostd) { apply { pkt.emit(h); } }
control Main(inout headers_t h, inout meta_t m, in pna_main_input_metadata_t istd, inout pna_main_output_metadata_t ostd) {
    action forward(bit<32> port, bit<16> c) { send_to_port((PortId_t) port); h.data.c = c; }
    action drop() { drop_packet(); }
    table by_value { key = { h.data.b: exact; } actions = { forward; drop; } default_action = drop; }
    table by_prefix { key = { h.data.c: lpm; } actions = { forward; drop; } default_action = drop; }
    table by_mask { key = { h.data.c: ternary; } actions = { forward; drop; } default_action = drop; }
    apply {
        if (h.data.a == 0) { by_value.apply(); }
        else if (h.data.a == 1) { by_prefix.apply(); }
        else { by_mask.apply(); }
    }
}
PNA_NIC(Parse(), Pre(), Main(), Deparse()) main;
