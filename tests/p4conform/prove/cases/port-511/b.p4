#include "frame.h"

STAGE(I) {
 
 apply { sm.egress_spec=sm.ingress_port; if(sm.ingress_port==511) sm.egress_spec=1; }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
