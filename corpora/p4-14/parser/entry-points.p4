// Ingress begins in the control function that the parser names.
#include "../prelude.h"

parser start { BEGIN return select(data.a) { 0 : ingress; default : other; } }
action mark() { modify_field(data.d, 0xFF); }
RUN(mark)
control ingress { }
control other { apply(run_mark); }
