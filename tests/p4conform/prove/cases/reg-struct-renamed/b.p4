#include "frame.h"
struct S{bit<8> p; bit<8> q;}
STAGE(I) {
 register<S>(1) r;
 apply { if(h.data.isValid()){S s; r.read(s,0); h.data.a=s.p; } }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
