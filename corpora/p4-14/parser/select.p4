// Keys are concatenated, and the first case that matches is taken.
#include "../prelude.h"

header_type m_t { fields { u : 8; v : 8; } }
metadata m_t m;
parser start {
    BEGIN
    return select(data.a, data.b) {
        0x0102, 0x0201 : listed;
        0x0100 mask 0xFF00 : masked;
        default : ingress;
    }
}
parser listed { set_metadata(m.u, 1); return ingress; }
parser masked { set_metadata(m.u, 2); return ingress; }
action show() { modify_field(data.c, m.u); modify_field(data.d, m.v); }
RUN(show)
control ingress { apply(run_show); }
