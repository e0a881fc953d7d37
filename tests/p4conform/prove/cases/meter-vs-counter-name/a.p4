#include "frame.h"

STAGE(I) {
 counter(4,CounterType.packets) r;
 apply {  }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
