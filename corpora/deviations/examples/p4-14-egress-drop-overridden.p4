header_type h_t { fields { a : 8; } }
header h_t h;
parser start { extract(h); return ingress; }
action undo() { drop(); modify_field(standard_metadata.egress_spec, 1); }
table t { actions { undo; } default_action : undo; }
control egress { apply(t); }
control ingress { }
