#include "frame.h"

STAGE(I) {
 action f(){h.data.c=1;} table t{key={h.data.a:ternary;} actions={f;} entries={0x10 &&& 0xf0:f();}}
 apply { sm.egress_spec=1; if(h.data.isValid()) t.apply(); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
