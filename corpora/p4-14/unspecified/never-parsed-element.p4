// The parse graph gives no place to an element of a stack that it never extracts.
#include "../prelude.h"

header byte_t x[2];
parser start { BEGIN extract(x[0]); return ingress; }
action test() {
    add_header(x[1]);
    modify_field(x[1].v, 0x77);
}
RUN(test)
control ingress { apply(run_test); }
