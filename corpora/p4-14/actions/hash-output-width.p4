// A calculation gives output_width bits, whatever its algorithm computes.
#include "../prelude.h"

parser start { BEGIN return ingress; }
field_list low_list { data.a; data.b; }
field_list_calculation low { input { low_list; } algorithm : identity; output_width : 4; }
action test() {
    modify_field_with_hash_based_offset(data.d, 0, low, 256);
}
RUN(test)
control ingress { apply(run_test); }
