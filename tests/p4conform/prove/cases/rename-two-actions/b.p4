#include "frame.h"

STAGE(I) {
 action f1(){h.data.b=1;} action f2(){h.data.b=2;} table t{key={h.data.a:exact;} actions={f1;f2;}}
 apply { sm.egress_spec=1; if(h.data.isValid()) t.apply(); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
