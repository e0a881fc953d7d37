#include "frame.h"

STAGE(I) {
 direct_meter<bit<8>>(MeterType.packets) dm; action f(){dm.read(m.x);} table t{key={h.data.a:exact;} actions={f;@defaultonly NoAction;} const default_action=NoAction; meters=dm;}
 apply { if(!h.data.isValid()){mark_to_drop(sm);exit;} sm.egress_spec=1; t.apply(); if(m.x!=0) mark_to_drop(sm); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
