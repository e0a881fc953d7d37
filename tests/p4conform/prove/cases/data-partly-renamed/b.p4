#include "frame.h"

STAGE(I) {
 action f(bit<8> dst, bit<8> other){h.data.a=dst; h.data.b=other;} table t{key={sm.ingress_port:exact;} actions={f;}}
 apply { t.apply(); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
