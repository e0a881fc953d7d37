header_type h_t { fields { a : 8; } }
header h_t h;
parser start { extract(h); return ingress; }
action act() { modify_field(h.a, standard_metadata.parser_status); }
table t { actions { act; } default_action : act; }
control ingress { apply(t); }
