#include "frame.h"

STAGE(I) {
 action f(bit<8> q){sm.egress_spec=(bit<9>)q;} table t{key={h.data.a:exact;} actions={f;} }
 apply { if(h.data.isValid()) t.apply(); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
