#include "prelude.h"

INGRESS(I) { Lpf<bit<8>,bit<8>>(4) l;
 apply { tm.ucast_egress_port=1; if(h.data.isValid()) h.data.b=l.execute(h.data.b,h.data.a); } }
EGRESS(E) { apply {  } }
DEPARSER(Dp) {  apply {  pkt.emit(h); } }
Switch(Pipeline(ParseData(), I(), Dp(), ParseEgress(), E(), EmitAgain())) main;
