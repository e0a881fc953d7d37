header_type data_t { fields { a : 8; } }
header data_t data;
header_type sum_t { fields { v : 16; } }
header sum_t sum;
parser start {
    set_metadata(standard_metadata.egress_spec, 1);
    extract(data);
    extract(sum);
    return ingress;
}
field_list ones_list { data.a; }
field_list_calculation ones {
    input { ones_list; }
    algorithm : csum16;
    output_width : 16;
}
field_list xor_list { data.a; }
field_list_calculation xor {
    input { xor_list; }
    algorithm : xor16;
    output_width : 16;
}
calculated_field sum.v { update ones if (data.a == 1); update xor; }
control ingress { }
