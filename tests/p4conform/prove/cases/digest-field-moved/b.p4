#include "frame.h"
struct l_t{bit<8> port; bit<8> addr;}
STAGE(I) {
 
 apply { if(!h.data.isValid()){mark_to_drop(sm);exit;} sm.egress_spec=1; digest<l_t>(1,{h.data.a,h.data.b}); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
