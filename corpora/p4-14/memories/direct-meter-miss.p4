// A direct meter belongs to an entry, so a miss leaves its result alone.
#include "../prelude.h"

parser start { BEGIN return ingress; }
meter each { type : packets; direct : chosen; result : data.c; }
action test() { modify_field(data.d, 1); }
table chosen { reads { data.a : exact; } actions { test; } default_action : test; }
control ingress { apply(chosen); }
