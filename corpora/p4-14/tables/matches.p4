// Keys match exactly, under a mask, by prefix, or on validity.
#include "../prelude.h"

header byte_t x;
header byte_t y;
parser start { BEGIN return select(data.a) { 1 : both; default : ingress; } }
parser both { extract(x); extract(y); return ingress; }
action set(value) { modify_field(data.d, value); }
action set_c(value) { modify_field(data.c, value); }
table masked { reads { data.b mask 0x81 : exact; x : valid; } actions { set; } }
table longest { reads { data.b : lpm; } actions { set_c; } }
control ingress { apply(masked); apply(longest); }
