#include <core.p4>
#include <v1model.p4>

header d_t{bit<8> a;} struct H{d_t d;} struct M{bit<8> x; bit<8> y;}
parser P(packet_in p,out H h,inout M m,inout standard_metadata_t sm){state start{p.extract(h.d); m.y=m.x; transition accept;}}
control N(inout H h,inout M m){apply{}}
control I(inout H h,inout M m,inout standard_metadata_t sm){apply{sm.egress_spec=1; if(sm.instance_type==0){m.x=5; resubmit({m.x});}}}
control E(inout H h,inout M m,inout standard_metadata_t sm){apply{}}
control D(packet_out p,in H h){apply{p.emit(h);}}
V1Switch(P(),N(),I(),E(),N(),D()) main;