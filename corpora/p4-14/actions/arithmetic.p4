// Sums, differences, bitwise operations and shifts wrap at the width of their field.
#include "../prelude.h"

header_type more_t { fields { e : 8; s : 8 (signed); } }
header more_t more;
parser start { BEGIN extract(more); return ingress; }
action test() {
    add_to_field(data.a, -1);
    subtract(data.b, data.b, data.c);
    bit_xor(data.c, data.c, 0x0F);
    shift_left(data.d, data.d, 4);
    shift_right(more.e, more.e, 1);
    shift_right(more.s, more.s, 1);
}
RUN(test)
control ingress { apply(run_test); }
