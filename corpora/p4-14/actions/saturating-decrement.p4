// Adding -1 to an unsigned saturating field lowers it, and stops at 0.
#include "../prelude.h"

header_type more_t { fields { n : 8 (saturating); } }
header more_t more;
parser start { BEGIN extract(more); return ingress; }
action test() {
    add_to_field(more.n, -1);
}
RUN(test)
control ingress { apply(run_test); }
