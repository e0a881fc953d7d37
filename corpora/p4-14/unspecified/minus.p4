// -5 may be 4 bits of 1011, or the 3 bits of 5 negated, which are 011.
#include "../prelude.h"

header_type more_t { fields { three : 3; rest : 5; } }
header more_t more;
parser start { BEGIN extract(more); return ingress; }
action mark() { modify_field(data.d, 0xFF); }
RUN(mark)
control ingress { if (more.three == -5) { apply(run_mark); } }
