// egress_spec has any value until the program sets it.
#include "../prelude.h"

parser start { extract(data); return ingress; }
action test() {
    modify_field(data.a, standard_metadata.egress_spec);
    modify_field(standard_metadata.egress_spec, 1);
}
RUN(test)
control ingress { apply(run_test); }
