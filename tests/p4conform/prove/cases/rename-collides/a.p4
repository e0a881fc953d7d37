#include "frame.h"

STAGE(I) {
 register<bit<8>>(4) r;
 apply { r.write(0,1); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
