// One calculated field is an input of the other, and either may be updated first.
#include "../prelude.h"

header_type more_t { fields { first : 16; second : 16; } }
header more_t more;
parser start { BEGIN extract(more); return ingress; }
field_list of_data_list { data; }
field_list_calculation of_data { input { of_data_list; } algorithm : xor16; output_width : 16; }
field_list of_first_list { more.first; }
field_list_calculation of_first { input { of_first_list; } algorithm : xor16; output_width : 16; }
calculated_field more.first { update of_data; }
calculated_field more.second { update of_first; }
action test() {
    modify_field(data.d, 1);
}
RUN(test)
control ingress { apply(run_test); }
