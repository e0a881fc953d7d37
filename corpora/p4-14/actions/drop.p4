// A later egress_spec overrides a drop in ingress.
#include "../prelude.h"

parser start { BEGIN return ingress; }
action lose() { drop(); }
action send() { modify_field(standard_metadata.egress_spec, 2); }
RUN(lose)
RUN(send)
control ingress { apply(run_lose); if (data.a == 1) { apply(run_send); } }
