// add_header makes an invalid header valid and zero, and leaves a valid one alone.
#include "../prelude.h"

header byte_t x;
header byte_t y;
parser start { BEGIN return select(data.a) { 1 : both; default : ingress; } }
parser both { extract(x); extract(y); return ingress; }
action test() {
    add_header(x);
    remove_header(y);
    add_header(y);
}
RUN(test)
control ingress { apply(run_test); }
