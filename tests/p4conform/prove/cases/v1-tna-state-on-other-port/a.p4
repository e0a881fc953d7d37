#include "frame.h"

STAGE(I) {
 register<bit<8>>(1) r;
 apply { if(!h.data.isValid()){mark_to_drop(sm);exit;} if(h.data.a==1){r.write(0,7); sm.egress_spec=100;} else {r.read(h.data.b,0); sm.egress_spec=1;} }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
