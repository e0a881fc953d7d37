#include "frame.h"

STAGE(I) {
 action f(){h.data.c=1;} table t{key={h.data.b:exact;h.data.a:exact;} actions={f;} entries={(2,1):f();}}
 apply { sm.egress_spec=1; if(h.data.isValid()) t.apply(); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
