header_type h_t { fields { a : 8; } }
header h_t h;
parser start { extract(h); return ingress; }
parser_exception p4_pe_out_of_packet { parser_drop; }
control ingress { }
