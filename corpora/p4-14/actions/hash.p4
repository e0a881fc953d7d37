// The offset is the base plus the hash modulo the size. An invalid header is left out.
#include "../prelude.h"

header byte_t x;
header byte_t y;
parser start { BEGIN return select(data.a) { 1 : both; default : ingress; } }
parser both { extract(x); extract(y); return ingress; }
field_list sum_list { data.a; x.v; y.v; data.b; }
field_list_calculation sum { input { sum_list; } algorithm : xor16; output_width : 16; }
action test() {
    modify_field_with_hash_based_offset(data.d, 1, sum, 100);
}
RUN(test)
control ingress { apply(run_test); }
