header_type data_t { fields { a : 8; b : 8; } }
header data_t data;
parser start {
    set_metadata(standard_metadata.egress_spec, 1);
    extract(data);
    return ingress;
}
parser_exception p4_pe_default { parser_drop; }
control ingress { }
