#include <core.p4>
#include <pna.p4>
struct H { }
struct M { }
parser P(packet_in p, out H h, inout M m, in pna_main_parser_input_metadata_t i) {
    state start { transition accept; }
}
control Pre(in H h, inout M m, in pna_pre_input_metadata_t i, inout pna_pre_output_metadata_t o) {
    apply { }
}
control Main(inout H h, inout M m, in pna_main_input_metadata_t i,
             inout pna_main_output_metadata_t o) { apply { } }
control D(packet_out p, in H h, in M m, in pna_main_output_metadata_t o) { apply { } }
PNA_NIC(P(), Pre(), Main(), D()) main;
