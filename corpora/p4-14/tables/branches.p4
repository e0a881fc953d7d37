// apply branches on the action that ran, or on whether an entry matched.
#include "../prelude.h"

parser start { BEGIN return ingress; }
action first() { }
action second() { }
table by_action { reads { data.a : exact; } actions { first; second; } }
table by_hit { reads { data.b : exact; } actions { first; } }
action mark() { modify_field(data.d, 0xFF); }
RUN(mark)
action mark_c() { modify_field(data.c, 0xFF); }
RUN(mark_c)
control ingress {
    apply(by_action) { first { } default { apply(run_mark_c); } }
    apply(by_hit) { miss { apply(run_mark); } }
}
