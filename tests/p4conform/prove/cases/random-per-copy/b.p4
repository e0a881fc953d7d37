#include "frame.h"

STAGE(I) {
 
 apply { sm.mcast_grp=1; }
}
STAGE(E) {
 
 apply { random(m.x,8w0,8w255); if (h.data.isValid()) h.data.a=m.x; }
}
SWITCH(I, E);
