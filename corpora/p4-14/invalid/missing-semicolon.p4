// error: p4-14.grammar
#include "../prelude.h"

parser start { BEGIN return ingress; }
control ingress { }
header byte_t x
