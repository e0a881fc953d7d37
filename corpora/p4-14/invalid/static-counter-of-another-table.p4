// error: p4-14.memory.binding
#include "../prelude.h"

parser start { BEGIN return ingress; }
action mark() { modify_field(data.d, 0xFF); }
RUN(mark)
counter seen { type : packets; static : run_mark; instance_count : 1; }
action test() {
    count(seen, 0);
}
RUN(test)
control ingress { apply(run_test); }
