#include "prelude.h"

INGRESS(I) { Register<bit<8>,bit<8>>(1,0) r; RegisterAction<bit<8>,bit<8>,bit<8>>(r) ra={void apply(inout bit<8> v,out bit<8> o){o=v;}}; RegisterAction<bit<8>,bit<8>,bit<8>>(r) wa={void apply(inout bit<8> v){v=1;}};
 apply { if(!h.data.isValid()){for_deparser.drop_ctl=1;exit;} if(h.data.a==1){tm.ucast_egress_port=100;} else {h.data.b=ra.execute(0); tm.ucast_egress_port=1;} } }
EGRESS(E) { apply {  } }
DEPARSER(Dp) {  apply {  pkt.emit(h); } }
Switch(Pipeline(ParseData(), I(), Dp(), ParseEgress(), E(), EmitAgain())) main;
