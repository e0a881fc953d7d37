header_type h_t { fields { a : 8; } }
header h_t h;
parser start {
    extract(h);
    return select(h.a) { 1 : parse_error wrong; default : ingress; }
}
parser_exception wrong { return ingress; }
control ingress { }
