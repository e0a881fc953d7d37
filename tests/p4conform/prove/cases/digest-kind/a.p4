#include "frame.h"
struct learn_t{bit<8> mac;} struct alarm_t{bit<8> attacker;}
STAGE(I) {
 
 apply { if(!h.data.isValid()){mark_to_drop(sm);exit;} sm.egress_spec=1; if(h.data.b==1) digest<alarm_t>(1,{h.data.a}); else digest<learn_t>(1,{h.data.a}); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
