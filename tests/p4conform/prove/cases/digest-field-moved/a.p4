#include "frame.h"
struct l_t{bit<8> mac; bit<8> port;}
STAGE(I) {
 
 apply { if(!h.data.isValid()){mark_to_drop(sm);exit;} sm.egress_spec=1; digest<l_t>(1,{h.data.a,h.data.b}); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
