// After an exception parser_status is not 0, and the target says what it is.
#include "../prelude.h"

parser start { BEGIN return select(data.a) { 0 : ingress; } }
parser_exception p4_pe_default { return ingress; }
action test() {
    modify_field(data.b, standard_metadata.parser_status);
}
RUN(test)
control ingress { apply(run_test); }
