// error: p4-14.action.pipeline
#include "../prelude.h"

header_type m_t { fields { u : 8; v : 8; } }
metadata m_t m;
parser start { BEGIN return ingress; }
field_list kept { m.u; }
action test() {
    recirculate(kept);
}
RUN(test)
control ingress { apply(run_test); }
