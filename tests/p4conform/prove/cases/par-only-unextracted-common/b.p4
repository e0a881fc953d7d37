#include <core.p4>
header a_t{bit<8> x;} struct H{a_t v; a_t b;}
parser P(packet_in p,out H h){ state start{p.extract(h.v); h.v.x=0; transition accept;} state n{p.extract(h.b); transition accept;} }
