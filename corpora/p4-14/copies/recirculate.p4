// After recirculate, a copy keeps only the metadata in the field list.
#include "../prelude.h"

header_type m_t { fields { u : 8; v : 8; } }
metadata m_t m;
parser start { BEGIN return ingress; }
field_list kept { m.u; }
action again() {
    modify_field(m.u, 1);
    modify_field(m.v, 2);
    modify_field(data.b, 0xAA);
    recirculate(kept);
}
RUN(again)
action show() { modify_field(data.c, m.u); modify_field(data.d, m.v); }
RUN(show)
control ingress { }
control egress { if (m.u == 0) { apply(run_again); } apply(run_show); }
