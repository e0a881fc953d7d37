#include "frame.h"

STAGE(I) {
 
 apply { sm.egress_spec=2; }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
