#include "frame.h"

STAGE(I) {
 action f(bit<9> q){sm.egress_spec=q;} action_profile(8) p;  table t{key={h.data.a:exact;} actions={f;} implementation=p;} table u{key={h.data.b:exact;} actions={f;} implementation=p;}
 apply { if(h.data.isValid()){t.apply();u.apply();} }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
