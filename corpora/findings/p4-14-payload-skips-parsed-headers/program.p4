header_type data_t { fields { a : 8; } }
header data_t data;
header_type sum_t { fields { v : 16; } }
header sum_t sum;
parser start {
    set_metadata(standard_metadata.egress_spec, 1);
    extract(sum);
    extract(data);
    return ingress;
}
field_list xor_list { sum.v; payload; }
field_list_calculation xor {
    input { xor_list; }
    algorithm : xor16;
    output_width : 16;
}
calculated_field sum.v { update xor; }
control ingress { }
