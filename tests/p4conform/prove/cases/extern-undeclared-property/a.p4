#include "frame.h"
extern void vendor_drop();
STAGE(I) {
 
 apply { sm.egress_spec=1; vendor_drop(); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
