// The first update clause whose condition holds sets the field when the packet leaves.
#include "../prelude.h"

header_type more_t { fields { sum : 16; } }
header more_t more;
parser start { BEGIN extract(more); return ingress; }
field_list ones_list { data; }
field_list_calculation ones { input { ones_list; } algorithm : csum16; output_width : 16; }
field_list xor_list { data; }
field_list_calculation xor { input { xor_list; } algorithm : xor16; output_width : 16; }
calculated_field more.sum { update ones if (data.a == 0); update xor; }
action test() {
    modify_field(data.d, 4);
}
RUN(test)
control ingress { apply(run_test); }
