// A parser function may return to start.
#include "../prelude.h"

header_type m_t { fields { u : 8; v : 8; } }
metadata m_t m;
header byte_t tags[3];
parser start {
    extract(tags[next]);
    return select(latest.v) { 0 : start; default : last_step; }
}
parser last_step { BEGIN return ingress; }
action show() { modify_field(data.c, m.u); modify_field(data.d, m.v); }
RUN(show)
control ingress { apply(run_show); }
