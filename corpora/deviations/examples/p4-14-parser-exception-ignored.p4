header_type h_t { fields { a : 8; } }
header h_t h;
header h_t g;
parser start { extract(h); extract(g); return ingress; }
control ingress { }
