#include "frame.h"
struct L{bit<8> y;bit<8> x;}
STAGE(I) {
 
 apply { if(h.data.isValid()) digest<L>(1,{y=h.data.a,x=h.data.b}); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
