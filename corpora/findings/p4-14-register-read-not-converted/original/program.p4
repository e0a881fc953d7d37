header_type data_t { fields { a : 8 (signed); } }
header data_t data;
parser start {
    set_metadata(standard_metadata.egress_spec, 1);
    extract(data);
    return ingress;
}
register r { width : 8; instance_count : 1; }
action test() { register_read(data.a, r, 0); }
table t { actions { test; } default_action : test; }
control ingress { apply(t); }
