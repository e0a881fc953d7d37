#include "frame.h"
struct dg_t{bit<8> a;}
STAGE(I) {
 
 apply { if(!h.data.isValid()){mark_to_drop(sm);exit;} sm.egress_spec=1; digest<dg_t>(1,{h.data.a}); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
