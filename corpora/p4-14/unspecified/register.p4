// A register has no initial value.
#include "../prelude.h"

parser start { BEGIN return ingress; }
register cells { width : 8; instance_count : 1; }
action test() {
    register_read(data.b, cells, 0);
    register_write(cells, 0, data.a);
}
RUN(test)
control ingress { apply(run_test); }
