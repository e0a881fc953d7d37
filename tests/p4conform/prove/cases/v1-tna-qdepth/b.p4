#include "prelude.h"

INGRESS(I) { 
 apply { if(!h.data.isValid()){for_deparser.drop_ctl=1;exit;} tm.ucast_egress_port=1;  } }
EGRESS(E) {  apply { if(intrinsic.enq_qdepth>10) h.data.a=3; } }
DEPARSER(Dp) {  apply {  pkt.emit(h); } }
Switch(Pipeline(ParseData(), I(), Dp(), ParseEgress(), E(), EmitAgain())) main;
