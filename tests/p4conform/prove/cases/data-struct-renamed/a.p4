#include "frame.h"
struct S{bit<8> x; bit<8> y;}
STAGE(I) {
 action f(S s){h.data.a=s.x;} table t{key={h.data.a:exact;} actions={f;}}
 apply { if(h.data.isValid()) t.apply(); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
