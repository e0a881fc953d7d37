header_type data_t { fields { a : 8 (signed); } }
header data_t data;
parser start {
    set_metadata(standard_metadata.egress_spec, 1);
    extract(data);
    return ingress;
}
action test() { modify_field(data.a, 1, 3); }
table t { actions { test; } default_action : test; }
control ingress { apply(t); }
