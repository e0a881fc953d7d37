// A wrong checksum raises p4_pe_checksum.
#include "../prelude.h"

header_type m_t { fields { u : 8; v : 8; } }
metadata m_t m;
header_type more_t { fields { sum : 16; } }
header more_t more;
parser start { BEGIN extract(more); return ingress; }
field_list xor_list { data; }
field_list_calculation xor { input { xor_list; } algorithm : xor16; output_width : 16; }
calculated_field more.sum { verify xor; }
parser_exception p4_pe_checksum { set_metadata(m.u, 1); return ingress; }
action show() { modify_field(data.c, m.u); modify_field(data.d, m.v); }
RUN(show)
control ingress { apply(run_show); }
