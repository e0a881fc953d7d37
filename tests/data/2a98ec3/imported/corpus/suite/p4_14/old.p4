header_type data_t { fields { a : 8; } }
header data_t data;
parser start { extract(data); return ingress; }
control ingress { }
