// error: p4-14.action.arguments
#include "../prelude.h"

parser start { BEGIN return ingress; }
action test() {
    test();
}
RUN(test)
control ingress { apply(run_test); }
