// current looks ahead without moving on, and latest is the header just extracted.
#include "../prelude.h"

header_type m_t { fields { u : 8; v : 8; } }
metadata m_t m;
parser start {
    BEGIN
    set_metadata(m.u, current(4, 8));
    set_metadata(m.v, latest.b);
    return ingress;
}
action show() { modify_field(data.c, m.u); modify_field(data.d, m.v); }
RUN(show)
control ingress { apply(run_show); }
