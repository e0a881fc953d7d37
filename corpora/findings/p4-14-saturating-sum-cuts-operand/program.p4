header_type data_t { fields { a : 8 (saturating); b : 16; } }
header data_t data;
parser start {
    set_metadata(standard_metadata.egress_spec, 1);
    extract(data);
    return ingress;
}
action test() { add_to_field(data.a, data.b); }
table t { actions { test; } default_action : test; }
control ingress { apply(t); }
