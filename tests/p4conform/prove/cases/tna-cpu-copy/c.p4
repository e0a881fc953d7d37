#include "prelude.h"

INGRESS(I) { 
 apply { tm.copy_to_cpu=1; } }
EGRESS(E) { apply { h.data.a=0; } }
DEPARSER(Dp) {  apply { pkt.emit(h); } }
Switch(Pipeline(ParseData(), I(), Dp(), ParseEgress(), E(), EmitAgain())) main;
