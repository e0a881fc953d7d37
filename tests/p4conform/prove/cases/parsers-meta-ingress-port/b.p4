#include <core.p4>
#include <v1model.p4>

header d_t{bit<8> a;} struct H{d_t d;} struct M{bit<9> ingress_port;}
parser P(packet_in p,out H h,inout M m,inout standard_metadata_t sm){state start{p.extract(h.d);  transition accept;}}
control N(inout H h,inout M m){apply{}}
control I(inout H h,inout M m,inout standard_metadata_t sm){apply{sm.egress_spec=1; h.d.a=(bit<8>)m.ingress_port;}}
control E(inout H h,inout M m,inout standard_metadata_t sm){apply{}}
control D(packet_out p,in H h){apply{p.emit(h);}}
V1Switch(P(),N(),I(),E(),N(),D()) main;