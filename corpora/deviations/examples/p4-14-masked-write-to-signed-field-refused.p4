header_type h_t { fields { a : 8 (signed); } }
header h_t h;
parser start { extract(h); return ingress; }
action act() { modify_field(h.a, 1, 3); }
table t { actions { act; } default_action : act; }
control ingress { apply(t); }
