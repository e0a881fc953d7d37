// error: p4-14.memory.binding
#include "../prelude.h"

parser start { BEGIN return ingress; }
counter seen { type : packets; direct : run_test; }
action test() {
    count(seen, 0);
}
RUN(test)
control ingress { apply(run_test); }
