#include "frame.h"

STAGE(I) {
 
 apply { sm.mcast_grp=1; bit<8> u; m.x=u; }
}
STAGE(E) {
 
 apply { if (h.data.isValid()) h.data.a=m.x; }
}
SWITCH(I, E);
