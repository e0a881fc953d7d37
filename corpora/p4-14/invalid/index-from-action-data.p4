// error: p4-14.value.constant
#include "../prelude.h"

header byte_t tags[3];
parser start { BEGIN return tag; }
parser tag { extract(tags[next]); return select(latest.v) { 0 mask 1 : tag; default : ingress; } }
control ingress { }
action set(index) { modify_field(tags[index].v, 1); }
