#include "frame.h"

STAGE(I) {
 action n(){} table t{key={h.data.a:exact;} actions={n;} support_timeout=true; const default_action=n;}
 apply { sm.egress_spec=1; if (h.data.isValid()) {t.apply();} }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
