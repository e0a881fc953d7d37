#include "frame.h"

STAGE(I) {
 
 apply { if(h.data.isValid()) sm.egress_spec=2; else mark_to_drop(sm); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
