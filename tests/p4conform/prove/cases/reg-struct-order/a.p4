#include "frame.h"
struct S{bit<8> x; bit<8> y;}
STAGE(I) {
 register<S>(1) r;
 apply { if(h.data.isValid()){S s; r.read(s,0); h.data.a=s.x; } }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
