#include "frame.h"

STAGE(I) {
 action f(bit<8> q){ sm.egress_spec=1; if(q>1) mark_to_drop(sm);} table t{key={sm.ingress_port:exact;} actions={f;} const default_action=f(0);}
 apply { t.apply(); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
