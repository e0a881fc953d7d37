#include <core.p4>
#include <v1model.p4>
header d_t {bit<8> a; bit<8> b;} struct H {d_t d;} struct M {bit<8> x;} struct K {@match(exact) bit<8> k;}
parser P(packet_in p,out H h,inout M m,inout standard_metadata_t sm){ value_set<K>(4) vs; state start{p.extract(h.d); transition select(h.d.a){vs: y; default: accept;}} state y{m.x=1; transition accept;}}
control N(inout H h,inout M m){apply{}} control I(inout H h,inout M m,inout standard_metadata_t sm){apply{sm.egress_spec=(bit<9>)m.x;}}
control E(inout H h,inout M m,inout standard_metadata_t sm){apply{}} control D(packet_out p,in H h){apply{p.emit(h);}}
V1Switch(P(),N(),I(),E(),N(),D()) main;