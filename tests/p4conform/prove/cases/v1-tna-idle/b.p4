#include "prelude.h"

INGRESS(I) { action f(){} table t{key={h.data.a:exact;} actions={f;} idle_timeout=true;}
 apply { if(!h.data.isValid()){for_deparser.drop_ctl=1;exit;} tm.ucast_egress_port=1; t.apply(); } }
EGRESS(E) {  apply {  } }
DEPARSER(Dp) {  apply {  pkt.emit(h); } }
Switch(Pipeline(ParseData(), I(), Dp(), ParseEgress(), E(), EmitAgain())) main;
