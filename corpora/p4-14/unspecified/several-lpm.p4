// Each entry has the longer prefix in one key, so either may win.
#include "../prelude.h"

parser start { BEGIN return ingress; }
action set(value) { modify_field(data.d, value); }
table both { reads { data.a : lpm; data.b : lpm; } actions { set; } }
control ingress { apply(both); }
