// A value set that the control plane has not filled matches nothing.
#include "../prelude.h"

header_type m_t { fields { u : 8; v : 8; } }
metadata m_t m;
parser_value_set known;
parser start { BEGIN return select(data.a) { known : listed; default : ingress; } }
parser listed { set_metadata(m.u, 1); return ingress; }
action show() { modify_field(data.c, m.u); modify_field(data.d, m.v); }
RUN(show)
control ingress { apply(run_show); }
