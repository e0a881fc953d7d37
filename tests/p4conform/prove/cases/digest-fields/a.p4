#include "frame.h"
struct L{bit<8> x;bit<8> y;}
STAGE(I) {
 
 apply { if(h.data.isValid()) digest<L>(1,{x=h.data.a,y=h.data.b}); }
}
STAGE(E) {
 
 apply {  }
}
SWITCH(I, E);
