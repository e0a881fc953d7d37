// The field before payload is either more.sum, in the nested list, or data.b.
#include "../prelude.h"

header_type more_t { fields { sum : 16; } }
header more_t more;
parser start { BEGIN extract(more); return ingress; }
field_list nested { more.sum; }
field_list xor_list { data.a; data.b; nested; payload; }
field_list_calculation xor { input { xor_list; } algorithm : xor16; output_width : 16; }
calculated_field more.sum { update xor; }
action test() {
    modify_field(more.sum, 1);
}
RUN(test)
control ingress { apply(run_test); }
