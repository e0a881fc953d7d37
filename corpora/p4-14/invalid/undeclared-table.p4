// error: p4-14.name.declared
#include "../prelude.h"

parser start { BEGIN return ingress; }
control ingress { apply(absent); }
