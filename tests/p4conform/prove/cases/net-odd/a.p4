#include <core.p4>
#include <v1model.p4>
header n_t{bit<4> x;} struct H{n_t n;} struct M{}
parser P(packet_in p,out H h,inout M m,inout standard_metadata_t sm){state start{transition accept;}}
control N(inout H h,inout M m){apply{}}
control I(inout H h,inout M m,inout standard_metadata_t sm){apply{sm.egress_spec=1; if(sm.packet_length==3){h.n.setValid(); h.n.x=0;} else mark_to_drop(sm);}}
control E(inout H h,inout M m,inout standard_metadata_t sm){apply{}}
control D(packet_out p,in H h){apply{p.emit(h);}}
V1Switch(P(),N(),I(),E(),N(),D()) main;