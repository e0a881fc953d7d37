// parse_error runs its handler, or else that of p4_pe_default.
#include "../prelude.h"

header_type m_t { fields { u : 8; v : 8; } }
metadata m_t m;
parser start {
    BEGIN
    return select(data.a) { 1 : parse_error known; 2 : parse_error fatal; 3 : parse_error other; }
}
parser_exception known { set_metadata(m.u, 1); return ingress; }
parser_exception fatal { parser_drop; }
parser_exception p4_pe_default { set_metadata(m.u, 9); return ingress; }
parser_exception p4_pe_unhandled_select { set_metadata(m.u, 4); return ingress; }
action show() { modify_field(data.c, m.u); modify_field(data.d, m.v); }
RUN(show)
control ingress { apply(run_show); }
