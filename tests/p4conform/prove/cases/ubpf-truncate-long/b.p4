#include <core.p4>
#include <ubpf_model.p4>
header d_t{bit<8> a;} struct H{d_t d;} struct M{}
parser P(packet_in p,out H h,inout M m,inout standard_metadata sm){state start{p.extract(h.d);transition accept;}}
control C(inout H h,inout M m,inout standard_metadata sm){apply{ truncate(400); }}
control D(packet_out p,in H h){apply{p.emit(h);}}
ubpf(P(),C(),D()) main;