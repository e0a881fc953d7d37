#include "frame.h"

STAGE(I) {
 action f(bit<8> src, bit<8> dst){h.data.a=src; h.data.b=dst;} table t{key={sm.ingress_port:exact;} actions={f;}}
 apply { t.apply(); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
