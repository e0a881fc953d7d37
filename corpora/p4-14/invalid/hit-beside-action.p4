// error: p4-14.control.function
#include "../prelude.h"

parser start { BEGIN return ingress; }
action mark() { modify_field(data.d, 0xFF); }
RUN(mark)
control ingress { apply(run_mark) { hit { } mark { } } }
