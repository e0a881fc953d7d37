#include <core.p4>
#include <pna.p4>
header T { bit<8> u; bit<8> v; }
struct Hs { T t; }
struct Ms { }
struct Learnt { bit<8> v; }
parser Prs(packet_in p, out Hs h, inout Ms m, in pna_main_parser_input_metadata_t i) {
    state start { p.extract(h.t); transition accept; }
}
control Pre(in Hs h, inout Ms m, in pna_pre_input_metadata_t i, inout pna_pre_output_metadata_t o) { apply { } }
control Main(inout Hs h, inout Ms m, in pna_main_input_metadata_t i, inout pna_main_output_metadata_t o) {
action known(bit<8> v){h.t.v=v;} table t{key={h.t.u:exact;} actions={known;} idle_timeout_with_auto_delete=true;}
 apply { send_to_port((PortId_t)1); if(h.t.isValid()){ t.apply(); } }
}
control Dep(packet_out p, in Hs h, in Ms m, in pna_main_output_metadata_t o) { apply { p.emit(h.t); } }
PNA_NIC(Prs(), Pre(), Main(), Dep()) main;
