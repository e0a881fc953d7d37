// The amount of a shift must be positive, and nothing says what happens otherwise.
#include "../prelude.h"

header_type more_t { fields { by : 8 (signed); } }
header more_t more;
parser start { BEGIN extract(more); return ingress; }
action test() {
    shift_left(data.a, data.a, more.by);
}
RUN(test)
control ingress { apply(run_test); }
