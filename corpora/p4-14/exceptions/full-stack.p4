// Extracting into a full stack raises p4_pe_index_out_of_bounds.
#include "../prelude.h"

header_type m_t { fields { u : 8; v : 8; } }
metadata m_t m;
header byte_t tags[3];
parser start { BEGIN return tag; }
parser tag { extract(tags[next]); return select(latest.v) { 0 mask 1 : tag; default : ingress; } }
parser_exception p4_pe_index_out_of_bounds { set_metadata(m.u, 1); return ingress; }
action show() { modify_field(data.c, m.u); modify_field(data.d, m.v); }
RUN(show)
control ingress { apply(run_show); }
