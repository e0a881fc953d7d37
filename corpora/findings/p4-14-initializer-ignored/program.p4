header_type data_t { fields { a : 8; } }
header data_t data;
metadata data_t m { a : 7; };
parser start {
    set_metadata(standard_metadata.egress_spec, 1);
    extract(data);
    return ingress;
}
action test() { modify_field(data.a, m.a); }
table t { actions { test; } default_action : test; }
control ingress { apply(t); }
