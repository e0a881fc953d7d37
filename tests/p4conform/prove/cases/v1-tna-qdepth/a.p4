#include "frame.h"

STAGE(I) {
 
 apply { if(!h.data.isValid()){mark_to_drop(sm);exit;} sm.egress_spec=1;  }
}
STAGE(E) {
 
 apply { if(sm.enq_qdepth>10) h.data.a=3; }
}
SWITCH(I, E);
