#include "prelude.h"
struct dg_t{bit<8> a;}
INGRESS(I) { 
 apply { if(!h.data.isValid()){for_deparser.drop_ctl=1;exit;} tm.ucast_egress_port=1; for_deparser.digest_type=1; } }
EGRESS(E) {  apply {  } }
DEPARSER(Dp) { Digest<dg_t>() dg; apply { if(for_deparser.digest_type==1) dg.pack({h.data.a}); pkt.emit(h); } }
Switch(Pipeline(ParseData(), I(), Dp(), ParseEgress(), E(), EmitAgain())) main;
