// A length past either bound raises an exception, and so does the end of the packet.
#include "../prelude.h"

header_type m_t { fields { u : 8; v : 8; } }
metadata m_t m;
header_type options_t { fields { bytes : 8; kind : 8; rest : *; } length : bytes; max_length : 4; }
header options_t options;
parser start { BEGIN extract(options); return ingress; }
parser_exception p4_pe_header_too_short { set_metadata(m.u, 1); return ingress; }
parser_exception p4_pe_header_too_long { set_metadata(m.u, 2); return ingress; }
parser_exception p4_pe_out_of_packet { set_metadata(m.u, 3); return ingress; }
action show() { modify_field(data.c, m.u); modify_field(data.d, m.v); }
RUN(show)
control ingress { apply(run_show); }
