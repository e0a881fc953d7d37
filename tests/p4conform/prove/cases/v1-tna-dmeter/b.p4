#include "prelude.h"

INGRESS(I) { bit<8> x=0; DirectMeter(MeterType_t.PACKETS) dm; action f(){x=dm.execute();} table t{key={h.data.a:exact;} actions={f;@defaultonly NoAction;} const default_action=NoAction; meters=dm;}
 apply { if(!h.data.isValid()){for_deparser.drop_ctl=1;exit;} tm.ucast_egress_port=1; t.apply(); if(x!=0) for_deparser.drop_ctl=1; } }
EGRESS(E) {  apply {  } }
DEPARSER(Dp) {  apply {  pkt.emit(h); } }
Switch(Pipeline(ParseData(), I(), Dp(), ParseEgress(), E(), EmitAgain())) main;
