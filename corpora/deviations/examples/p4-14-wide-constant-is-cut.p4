header_type data_t { fields { a : 8; b : 8; } }
header data_t data;
parser start {
    set_metadata(standard_metadata.egress_spec, 1);
    extract(data);
    return ingress;
}
action test() { modify_field(data.b, 1); }
table t { actions { } default_action : test; }
control ingress { if (data.a == 256) { apply(t); } }
