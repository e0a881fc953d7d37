// Nothing overrides a drop in egress.
#include "../prelude.h"

parser start { BEGIN return ingress; }
action test() { drop(); modify_field(standard_metadata.egress_spec, 1); }
RUN(test)
control ingress { }
control egress { if (data.a == 0) { apply(run_test); } }
