header_type h_t { fields { a : 16; b : 16; } }
header h_t h;
parser start { extract(h); return ingress; }
field_list l { h.a; }
field_list_calculation c { input { l; } algorithm : csum16; output_width : 16; }
calculated_field h.b { verify c; }
control ingress { }
