header_type sum_t { fields { v : 16; } }
header sum_t sum;
parser start {
    set_metadata(standard_metadata.egress_spec, 1);
    return ingress;
}
field_list inner { }
field_list xor_list { inner; }
field_list_calculation xor {
    input { xor_list; }
    algorithm : xor16;
    output_width : 16;
}
calculated_field sum.v { update xor; }
control ingress { }
