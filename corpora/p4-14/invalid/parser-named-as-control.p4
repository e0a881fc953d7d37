// error: p4-14.name.unique
#include "../prelude.h"

parser start { BEGIN return ingress; }
control ingress { }
parser ingress { return start; }
