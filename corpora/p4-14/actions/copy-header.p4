// copy_header copies validity too, and a write to an invalid header has no effect.
#include "../prelude.h"

header byte_t x;
header byte_t y;
parser start { BEGIN return select(data.a) { 1 : both; default : ingress; } }
parser both { extract(x); extract(y); return ingress; }
action test() {
    modify_field(x.v, 7);
    add_header(y);
    copy_header(y, x);
}
RUN(test)
control ingress { apply(run_test); }
