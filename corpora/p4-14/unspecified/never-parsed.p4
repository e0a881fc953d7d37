// The parse graph gives no place to a header that it never extracts.
#include "../prelude.h"

header byte_t x;
parser start { BEGIN return ingress; }
action test() {
    add_header(x);
}
RUN(test)
control ingress { apply(run_test); }
