// push moves elements up and loses the last; pop moves them down.
#include "../prelude.h"

header byte_t tags[3];
parser start { BEGIN return tag; }
parser tag { extract(tags[next]); return select(latest.v) { 0 mask 1 : tag; default : ingress; } }
action grow() { push(tags, 1); modify_field(tags[0].v, 0xAA); }
action shrink() { pop(tags, 2); }
RUN(grow)
RUN(shrink)
control ingress { if (data.a == 0) { apply(run_grow); } else { apply(run_shrink); } }
