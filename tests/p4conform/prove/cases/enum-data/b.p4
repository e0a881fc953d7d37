#include "frame.h"
enum Y {A,B}
STAGE(I) {
 action f(Y q){ sm.egress_spec=1;} table t{key={sm.ingress_port:exact;} actions={f;} const default_action=f(Y.A);}
 apply { t.apply(); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
