// A value is extended by its own signedness or truncated, and a mask picks the bits to change.
#include "../prelude.h"

header_type more_t { fields { s : 4 (signed); u : 4; wide : 16; } }
header more_t more;
parser start { BEGIN extract(more); return ingress; }
action test() {
    modify_field(data.a, more.s);
    modify_field(data.b, more.u);
    modify_field(data.c, more.wide);
    modify_field(data.d, 0xAB, 0x0F);
}
RUN(test)
control ingress { apply(run_test); }
