#include "frame.h"

STAGE(I) {
 action f(){} table t{key={h.data.a:exact;} actions={f;} support_timeout=true;}
 apply { if(!h.data.isValid()){mark_to_drop(sm);exit;} sm.egress_spec=1; t.apply(); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
