#include "frame.h"

STAGE(I) {
 
 apply { sm.egress_spec=1; if(h.data.isValid()) hash(h.data.c,HashAlgorithm.crc16_custom,8w0,{h.data.a,h.data.b},9w256); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
