#include "frame.h"

STAGE(I) {
 
 apply { sm.mcast_grp=1; }
}
STAGE(E) {
 
 apply { bit<8> u; if (h.data.isValid()) h.data.a=u; }
}
SWITCH(I, E);
