header_type data_t { fields { a : 8; b : 8; } }
header data_t data;
metadata data_t m;
parser start {
    set_metadata(standard_metadata.egress_spec, 1);
    extract(data);
    return select(data.a) { 0 : ingress; }
}
parser_exception p4_pe_unhandled_select { set_metadata(m.a, 7); return ingress; }
action test() { modify_field(data.b, m.a); }
table t { actions { test; } default_action : test; }
control ingress { apply(t); }
