#include "frame.h"

STAGE(I) {
 meter(4,MeterType.packets) r;
 apply {  }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
