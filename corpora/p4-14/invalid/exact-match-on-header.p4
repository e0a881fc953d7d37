// error: p4-14.table.declaration
#include "../prelude.h"

parser start { BEGIN return ingress; }
control ingress { }
table whole { reads { data : exact; } actions { no_op; } }
