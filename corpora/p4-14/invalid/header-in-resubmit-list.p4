// error: p4-14.action.preserved
#include "../prelude.h"

parser start { BEGIN return ingress; }
field_list kept { data.a; }
action test() {
    resubmit(kept);
}
RUN(test)
control ingress { apply(run_test); }
