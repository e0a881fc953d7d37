#include <core.p4>
#include <tna.p4>
struct H { }
struct M { }
parser IP(packet_in p, out H h, out M m, out ingress_intrinsic_metadata_t i) {
    state start { p.extract(i); p.advance(PORT_METADATA_SIZE); transition accept; }
}
control I(inout H h, inout M m, in ingress_intrinsic_metadata_t i,
          in ingress_intrinsic_metadata_from_parser_t parsed,
          inout ingress_intrinsic_metadata_for_deparser_t deparser,
          inout ingress_intrinsic_metadata_for_tm_t manager) { apply { } }
control ID(packet_out p, inout H h, in M m, in ingress_intrinsic_metadata_for_deparser_t d) {
    apply { }
}
parser EP(packet_in p, out H h, out M m, out egress_intrinsic_metadata_t e) {
    state start { p.extract(e); transition accept; }
}
control E(inout H h, inout M m, in egress_intrinsic_metadata_t e,
          in egress_intrinsic_metadata_from_parser_t parsed,
          inout egress_intrinsic_metadata_for_deparser_t deparser,
          inout egress_intrinsic_metadata_for_output_port_t port) { apply { } }
control ED(packet_out p, inout H h, in M m, in egress_intrinsic_metadata_for_deparser_t d) {
    apply { }
}
Pipeline(IP(), I(), ID(), EP(), E(), ED()) pipe;
Switch(pipe) main;
