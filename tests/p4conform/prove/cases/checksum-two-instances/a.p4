#include "frame.h"
control Sum(inout data_t x, in bool on){ apply{ update_checksum(on,{x.a,x.b},x.c,HashAlgorithm.csum16);} }
control U(inout headers_t h, inout meta_t m){ Sum() s1; Sum() s2; apply{ s1.apply(h.data,false); s2.apply(h.data,true);} }
STAGE(I){apply{sm.egress_spec=1;}}
V1Switch(P(),Nothing(),I(),Pass(),U(),D()) main;
