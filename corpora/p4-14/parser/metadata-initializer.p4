// Metadata starts with its initializer, and else with 0.
#include "../prelude.h"

header_type m_t { fields { u : 8; v : 8; } }
metadata m_t m { u : 0x42; };
parser start { BEGIN return ingress; }
action show() { modify_field(data.c, m.u); modify_field(data.d, m.v); }
RUN(show)
control ingress { apply(run_show); }
