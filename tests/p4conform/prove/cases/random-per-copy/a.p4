#include "frame.h"

STAGE(I) {
 
 apply { sm.mcast_grp=1; random(m.x,8w0,8w255); }
}
STAGE(E) {
 
 apply { if (h.data.isValid()) h.data.a=m.x; }
}
SWITCH(I, E);
