header_type data_t { fields { a : 8; b : 8; } }
header data_t data;
parser start {
    set_metadata(standard_metadata.egress_spec, 1);
    extract(data);
    return select(data.a) { 0 : ingress; default : parse_error odd; }
}
control ingress { }
