#include "frame.h"
struct S{bit<8> p; bit<8> q;}
STAGE(I) {
 action f(S s){h.data.a=s.p;} table t{key={h.data.a:exact;} actions={f;}}
 apply { if(h.data.isValid()) t.apply(); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
