#include "frame.h"

STAGE(I) {
 action f(){h.data.b=1;} table t{key={h.data.a:exact;} actions={f;}}
 apply { sm.egress_spec=1; if(h.data.isValid()) t.apply(); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
