#include "frame.h"

STAGE(I) {
 action f(bit<8> q){sm.egress_spec=(bit<9>)q;} table u{key={h.data.b:exact;} actions={f;} }
 apply { if(h.data.isValid()) u.apply(); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
