#include <core.p4>
#include <v1model.p4>
header d_t{bit<16> a;} header big_t{bit<2400> x;} struct H{big_t b; d_t d; d_t e;} struct M{}
parser P(packet_in p,out H h,inout M m,inout standard_metadata_t sm){state start{p.extract(h.b);p.extract(h.d); transition accept;}}
control N(inout H h,inout M m){apply{}}
control U(inout H h,inout M m){apply{update_checksum_with_payload(h.d.isValid(),{16w0},h.d.a,HashAlgorithm.csum16);}}
control I(inout H h,inout M m,inout standard_metadata_t sm){apply{if(h.d.isValid()) sm.egress_spec=1; else mark_to_drop(sm);}}
control E(inout H h,inout M m,inout standard_metadata_t sm){apply{}}
control D(packet_out p,in H h){apply{p.emit(h);}}
V1Switch(P(),N(),I(),E(),U(),D()) main;