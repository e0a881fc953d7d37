// A field of an invalid header has any value.
#include "../prelude.h"

header byte_t x;
header byte_t y;
parser start { BEGIN return select(data.a) { 1 : both; default : ingress; } }
parser both { extract(x); extract(y); return ingress; }
action test() {
    modify_field(data.b, x.v);
}
RUN(test)
control ingress { apply(run_test); }
