#include <core.p4>
#include <ebpf_model.p4>
header d_t{bit<8> a; bit<8> b;} struct H{d_t data;}
parser P(packet_in p,out H h){state start{p.extract(h.data);transition accept;}}
control C(inout H h,out bool pass){ CounterArray(4,false) c; apply{ pass=true; c.increment((bit<32>)h.data.a); }}
ebpfFilter(P(),C()) main;
