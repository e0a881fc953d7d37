// A comparison of a signed and an unsigned byte may be of either kind.
#include "../prelude.h"

header_type more_t { fields { s : 8 (signed); } }
header more_t more;
parser start { BEGIN extract(more); return ingress; }
action mark() { modify_field(data.d, 0xFF); }
RUN(mark)
control ingress { if (more.s < data.a) { apply(run_mark); } }
