#include "frame.h"

STAGE(I) {
 meter(4,MeterType.packets) mt;
 apply { if(!h.data.isValid()){mark_to_drop(sm);exit;} sm.egress_spec=1; mt.execute_meter(0,h.data.a); mt.execute_meter(1,h.data.b); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
