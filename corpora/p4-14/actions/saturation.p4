// A sum or a difference stops at the bounds of a saturating field.
#include "../prelude.h"

header_type more_t { fields { up : 8 (saturating); down : 8 (saturating); s : 8 (signed, saturating); } }
header more_t more;
parser start { BEGIN extract(more); return ingress; }
action test() {
    add_to_field(more.up, data.a);
    subtract_from_field(more.down, data.a);
    add_to_field(more.s, -16);
}
RUN(test)
control ingress { apply(run_test); }
