#include "frame.h"

STAGE(I) {
 
 apply { if(sm.instance_type==0){ random(m.x,8w0,8w255); resubmit_preserving_field_list(1);} else {h.data.a=m.x;} }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
