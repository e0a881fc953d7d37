#include "frame.h"

STAGE(I) {
 action f(bit<9> p){sm.egress_spec=p;} table t{key={h.data.a:exact;} actions={f;}}
 apply { mark_to_drop(sm); if(h.data.isValid()) t.apply(); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
