header_type data_t { fields { a : 8; sum : 16; } }
header data_t data;
parser start {
    set_metadata(standard_metadata.egress_spec, 1);
    extract(data);
    return ingress;
}
field_list inner { data.a; }
field_list xor_list { inner; }
field_list_calculation xor {
    input { xor_list; }
    algorithm : xor16;
    output_width : 16;
}
calculated_field data.sum { update xor; }
control ingress { }
