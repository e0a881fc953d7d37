#include "frame.h"

STAGE(I) {
 action n(){} table t{key={h.data.a:exact;} actions={n;} support_timeout=true; const default_action=n;}
 apply { sm.egress_spec=1; if (h.data.isValid()) {if (h.data.b==0) t.apply();} }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
