// payload is all that follows the header of the field before it, parsed or not.
#include "../prelude.h"

header byte_t x;
header byte_t y;
header_type more_t { fields { sum : 16; } }
header more_t more;
parser start { BEGIN extract(more); extract(x); extract(y); return ingress; }
field_list xor_list { data; more.sum; payload; }
field_list_calculation xor { input { xor_list; } algorithm : xor16; output_width : 16; }
calculated_field more.sum { update xor; }
action test() {
    modify_field(more.sum, 0);
}
RUN(test)
control ingress { apply(run_test); }
