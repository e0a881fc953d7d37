#include <core.p4>
header a_t{bit<8> x;} struct H{a_t a; a_t b;}
parser P(packet_in p,out H h){value_set<bit<16>>(2) v; state start{p.extract(h.a); transition select((bit<16>)h.a.x){v: n; default: accept;}} state n{p.extract(h.b); transition accept;} }
