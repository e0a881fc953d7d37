// No packet holds both x and y when it arrives, so they may leave in either order.
#include "../prelude.h"

header byte_t x;
header byte_t y;
parser start { BEGIN return select(data.a) { 1 : parse_x; default : parse_y; } }
parser parse_x { extract(x); return ingress; }
parser parse_y { extract(y); return ingress; }
action test() {
    add_header(y);
    modify_field(y.v, 0x12);
}
RUN(test)
control ingress { apply(run_test); }
