#include <core.p4>
#include <psa.p4>
struct H { }
struct M { }
struct N { }
parser IP(packet_in p, out H h, inout M m, in psa_ingress_parser_input_metadata_t i,
          in N resubmitted, in N recirculated) {
    state start { transition accept; }
}
control I(inout H h, inout M m, in psa_ingress_input_metadata_t i,
          inout psa_ingress_output_metadata_t o) { apply { } }
control ID(packet_out p, out N cloned, out N resubmitted, out N normal, inout H h, in M m,
           in psa_ingress_output_metadata_t o) { apply { } }
parser EP(packet_in p, out H h, inout M m, in psa_egress_parser_input_metadata_t i,
          in N normal, in N from_ingress, in N from_egress) {
    state start { transition accept; }
}
control E(inout H h, inout M m, in psa_egress_input_metadata_t i,
          inout psa_egress_output_metadata_t o) { apply { } }
control ED(packet_out p, out N cloned, out N recirculated, inout H h, in M m,
           in psa_egress_output_metadata_t o, in psa_egress_deparser_input_metadata_t d) {
    apply { }
}
IngressPipeline(IP(), I(), ID()) ingress;
EgressPipeline(EP(), E(), ED()) egress;
PSA_Switch(ingress, PacketReplicationEngine(), egress, BufferingQueueingEngine()) main;
