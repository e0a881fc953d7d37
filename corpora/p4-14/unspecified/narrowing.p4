// modify_field says that it truncates, and the rules of conversion say that it saturates.
#include "../prelude.h"

header_type more_t { fields { low : 4 (saturating); rest : 4; } }
header more_t more;
parser start { BEGIN extract(more); return ingress; }
action test() {
    modify_field(more.low, data.a);
}
RUN(test)
control ingress { apply(run_test); }
