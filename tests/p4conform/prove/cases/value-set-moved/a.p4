#include "frame.h"
parser Q(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm){ value_set<bit<8>>(4) vs;
 state start{pkt.extract(h.data); transition select(h.data.a){vs:x; default:accept;}} state x{h.data.b=1; transition accept;}}
STAGE(I){apply{sm.egress_spec=1;}}
V1Switch(Q(),Nothing(),I(),Pass(),Nothing(),D()) main;
