// The sum of two bytes may keep its carry in a wider field, or lose it.
#include "../prelude.h"

header_type more_t { fields { wide : 16; } }
header more_t more;
parser start { BEGIN extract(more); return ingress; }
action test() {
    add(more.wide, data.a, data.b);
}
RUN(test)
control ingress { apply(run_test); }
