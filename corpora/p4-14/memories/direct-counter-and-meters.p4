// A direct counter counts hits by itself. A meter without rates gives the first color.
#include "../prelude.h"

parser start { BEGIN return ingress; }
counter hits { type : bytes; direct : chosen; }
meter each { type : packets; direct : chosen; result : data.c; }
meter cells { type : bytes; instance_count : 2; }
action test() { execute_meter(cells, 1, data.d); }
table chosen { reads { data.a : exact; } actions { test; } }
control ingress { apply(chosen); }
