// truncate cuts a longer packet, and leaves a shorter one alone.
#include "../prelude.h"

parser start { BEGIN return ingress; }
action test() {
    truncate(5);
}
RUN(test)
control ingress { apply(run_test); }
