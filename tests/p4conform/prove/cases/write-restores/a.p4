#include "frame.h"

STAGE(I) {
 register<bit<8>>(1) r; action s(bit<8> x){m.x=x;} table t{actions={s;} default_action=s(0);}
 apply { bit<8> v; r.read(v,0); t.apply(); if(m.x==1) r.write(0,7); if(m.x==2) assert(v==0); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
