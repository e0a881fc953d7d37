// A right shift of a signed byte into an unsigned one may fill with the sign, or with zeros.
#include "../prelude.h"

header_type more_t { fields { s : 8 (signed); } }
header more_t more;
parser start { BEGIN extract(more); return ingress; }
action test() { shift_right(data.a, more.s, 4); }
RUN(test)
control ingress { apply(run_test); }
