#include "frame.h"
extern void bump(register<bit<8>> r);
STAGE(I) {
 register<bit<8>>(1) r;
 apply { sm.egress_spec=1; bit<8> x; r.read(x,0); assert(x==0); bump(r); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
