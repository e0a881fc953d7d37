#include "frame.h"

STAGE(I) {
 
 apply { sm.egress_spec=sm.ingress_port; }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
