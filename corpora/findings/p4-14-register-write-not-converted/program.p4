header_type data_t { fields { a : 8 (signed); } }
header data_t data;
parser start { return ingress; }
register r { width : 16; instance_count : 1; }
action test() { register_write(r, 0, data.a); }
table t { actions { test; } }
control ingress { apply(t); }
