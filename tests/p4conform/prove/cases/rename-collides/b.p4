#include "frame.h"

STAGE(I) {
 register<bit<8>>(4) r; register<bit<8>>(4) s;
 apply { r.write(0,h.data.a); s.write(0,1); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
