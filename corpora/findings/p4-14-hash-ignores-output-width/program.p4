header_type data_t { fields { a : 8; b : 8; } }
header data_t data;
parser start {
    set_metadata(standard_metadata.egress_spec, 1);
    extract(data);
    return ingress;
}
field_list crc_list { data.a; }
field_list_calculation crc { input { crc_list; } algorithm : crc16; output_width : 4; }
action test() {
    modify_field_with_hash_based_offset(data.b, 0, crc, 100);
}
table t { actions { test; } default_action : test; }
control ingress { apply(t); }
