header_type h_t { fields { a : 8; } }
header h_t h;
header h_t g;
parser start { extract(h); extract(g); return ingress; }
metadata h_t m;
parser_exception p4_pe_out_of_packet { set_metadata(m.a, 1); return ingress; }
action act() { modify_field(h.a, m.a); }
table t { actions { act; } default_action : act; }
control ingress { apply(t); }
